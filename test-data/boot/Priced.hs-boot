module Priced where

class Priced a where
  price :: a -> Int
  price = standard
