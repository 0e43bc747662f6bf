-- run: check --ghc-version 9.10
{-# LANGUAGE MagicHash, UnboxedSums, UnboxedTuples #-}
-- Tuples and sums have names that can be imported.
module TupleNames (Tuple2, module TupleNames) where

import Data.Sum.Experimental (Sum2#)
import Data.Tuple.Experimental (CSolo, CTuple2, CUnit, Solo (..), Tuple2, Tuple2#, Unit)

pair :: CTuple2 (Eq a) CUnit => a -> Tuple2 Bool Unit
pair x = (x == x, ())

unboxed :: Solo a -> Tuple2# a a
unboxed (MkSolo x) = (# x, x #)

choice :: a -> Sum2# a b
choice x = (# x | #)

single :: CSolo (Show a) => a -> String
single = show

shown :: String
shown = single 'x'
