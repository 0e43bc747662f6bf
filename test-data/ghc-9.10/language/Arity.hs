-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module Arity where

import Data.Kind

type Default :: forall k. k
type family Default where
  Default @Bool = False
