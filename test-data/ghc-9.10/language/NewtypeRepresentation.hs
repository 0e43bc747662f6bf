-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE MagicHash, TypeFamilies, DataKinds, UnliftedNewtypes #-}
module NewtypeRepresentation where

import GHC.Exts

type family Rep :: RuntimeRep where Rep = IntRep

newtype Same (a :: TYPE r) = Same a

wrap :: forall (a :: TYPE Rep). a -> Same a
wrap = Same
