-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE DataKinds #-}
module ArityOfSynonym where

import Data.Kind
import Data.Proxy

type Same :: forall k. k -> Type
type Same = Proxy

type Takes :: (forall k. k -> Type) -> Type
data Takes f = Takes

type Use = Takes Same
