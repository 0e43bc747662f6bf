-- run: check --strict --format short
{-# LANGUAGE ImplicitParams #-}
module ImplicitTwice where

width :: Int
width = let { ?width = 1; ?width = 2 } in ?width
