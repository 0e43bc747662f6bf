module BadFunction where

deriving instance Eq (a -> b)
