module DefaultSignature where

class Label a where
  label :: a -> String
  default label :: Show a => a -> String
  label = show

instance Label Int
