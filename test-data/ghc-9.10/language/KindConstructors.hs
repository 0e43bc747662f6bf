-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes #-}
module KindConstructors where

import GHC.Exts (Multiplicity (..))

copy :: a %Many -> (a, a)
copy x = (x, x)
