-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module KindForallScope where

import Data.Kind

data Second a :: forall k. k -> Type
type Use k = (Second k :: forall k. k -> Type)
