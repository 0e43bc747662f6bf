-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE ExtendedLiterals, MagicHash #-}
module SizedLiteralMistake where

import GHC.Int

wrong :: Int8
wrong = I8# 5#Int16
