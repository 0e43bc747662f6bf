-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE MagicHash #-}
module DollarUnlifted where

import GHC.Exts

three :: Int
three = I# $ 3#
