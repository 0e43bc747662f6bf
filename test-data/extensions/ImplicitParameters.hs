{-# LANGUAGE ImplicitParams #-}
-- run: check
-- run: types
module ImplicitParameters where

padded text = replicate ?width ' ' ++ text

type Wide = (?width :: Int)

nested :: Wide => String
nested = let ?width = ?width + 2 in padded "inner"

swapped = (?a, ?b) where { ?a = 'x'; ?b = True }
