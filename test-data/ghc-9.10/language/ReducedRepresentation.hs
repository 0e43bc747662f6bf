-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE MagicHash, TypeFamilies, DataKinds #-}
module ReducedRepresentation where

import GHC.Exts

type family Rep :: RuntimeRep where Rep = IntRep

same :: forall (a :: TYPE Rep). a -> a
same = coerce
