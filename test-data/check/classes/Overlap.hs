module Overlap where

class Name a where
  name :: a -> String
instance Name [a] where name _ = "list"
instance {-# OVERLAPPING #-} Name [Char] where name _ = "string"
instance {-# INCOHERENT #-} Name [Maybe Bool] where name _ = "flags"

optional :: [Maybe a] -> String
optional = name

names = [name "a", name [True]]
