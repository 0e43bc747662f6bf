-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE ExtendedLiterals, MagicHash #-}
module SizedLiterals where

import GHC.Exts
import GHC.Int
import GHC.Word

small :: (Int8, Word16, Int64, Word)
small = (I8# -5#Int8, W16# 0xFF#Word16, I64# 7#Int64, W# 3#Word)

isZero :: Word8# -> Bool
isZero 0#Word8 = True
isZero _ = False
