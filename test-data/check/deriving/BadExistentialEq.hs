module BadExistentialEq where

data Some = forall a. Eq a => Some a
deriving instance Eq Some
