-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE GADTs, DataKinds #-}
module EqualityInKind where

import Data.Kind

type OnlyBool :: forall k. (k ~ Bool) => k -> Type
data OnlyBool a = OnlyBool
