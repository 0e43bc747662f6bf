module WildcardsAndForall where

type family First p where
  First (a, _) = a
  forall a b. First (Either a b) = a

first :: First (Int, Bool) -> First (Either Int Char)
first x = x
