-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE MagicHash, UnboxedTuples #-}
module CallbackRepresentation where

import GHC.Exts

kept :: forall r (a :: TYPE r). State# RealWorld -> (State# RealWorld -> a) -> a
kept state run = keepAlive# () state run
