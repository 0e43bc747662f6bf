module BadAssociatedVariables where

class Shape s where
  type Width (s :: j)
  type Height (s :: k)
