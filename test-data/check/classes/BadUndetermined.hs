module BadUndetermined where

class Name a where
  name :: a -> String
instance Name [a]
instance {-# OVERLAPPING #-} Name [Char]

any' :: [a] -> String
any' = name
