-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes #-}
module StrictUnit where

consume :: () %1 -> Int
consume u = let !() = u in 1
