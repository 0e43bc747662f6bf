-- A `Safe` module may only derive `Generic`.
-- run: check --strict --format short
{-# LANGUAGE Safe #-}
module BadSafeGeneric where

import GHC.Generics

data Unit = Unit
instance Generic Unit
