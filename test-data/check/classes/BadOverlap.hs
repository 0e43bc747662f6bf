module BadOverlap where

class Name a where
  name :: a -> String
instance Name (a, Int)
instance Name (Int, a)

both = name (length "a", length "b")
