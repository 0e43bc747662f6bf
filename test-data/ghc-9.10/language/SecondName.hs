-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module SecondName where

import Data.Kind

type Tag :: forall k -> k -> Type
data Tag k (a :: j) = Tag
