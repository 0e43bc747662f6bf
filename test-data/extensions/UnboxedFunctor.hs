-- run: check --strict --format short
{-# LANGUAGE UnboxedTuples #-}
module UnboxedFunctor where

data Counted a = Counted (# a, Int #) deriving (Functor)
