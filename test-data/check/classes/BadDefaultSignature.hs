module BadDefaultSignature where

class Label a where
  label :: a -> String
  default label :: a -> Int
  label _ = 0
