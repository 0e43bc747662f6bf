module BadSuperclass where

data Colour = Red
instance Ord Colour where
  compare _ _ = EQ
