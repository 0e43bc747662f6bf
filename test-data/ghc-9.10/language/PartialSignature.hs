-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE PartialTypeSignatures #-}
module PartialSignature where

next :: _ -> _
next x = x + 1

three :: Int
three = next 2
