-- run: check --strict --format short
{-# LANGUAGE GHCForeignImportPrim, MagicHash, UnliftedFFITypes #-}
module PrimitiveSafety where

import GHC.Exts

foreign import prim unsafe "step" step :: Int# -> Int#
