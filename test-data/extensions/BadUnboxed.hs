-- run: check --format short
{-# LANGUAGE MagicHash, UnboxedTuples, UnboxedSums #-}
module BadUnboxed where

import GHC.Exts

boxed :: Int
boxed = 1#

third :: a -> (# a | Int #)
third x = (# | | x #)

gap (# x, #) = x

bytes "x"# = ()
