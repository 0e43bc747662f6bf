module BadAmbiguousMethod where

class Size a where
  size :: Int
