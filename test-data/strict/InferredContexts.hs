-- An inferred context needs no extension.
-- run: check --strict --format short
{-# LANGUAGE Haskell2010 #-}
module InferredContexts where

class Sized a where size :: a -> Int

measure x = size [x]
