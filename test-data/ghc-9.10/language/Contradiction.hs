-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE GADTs #-}
module Contradiction where

absurd :: (Int ~ Bool) => Int -> Bool
absurd x = x
