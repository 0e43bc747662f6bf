-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeAbstractions, TypeFamilies, DataKinds #-}
module DeclarationBinders where

import Data.Kind

type Tag :: forall k. k -> Type
data Tag @j (a :: j) = Tag

type KindOf :: forall k. k -> Type
type KindOf @k a = k

type Default :: forall k. k
type family Default @k where
  Default @Bool = False
  Default @Type = ()

type Known :: forall k. k -> Constraint
class Known @k a where
  known :: Tag (a :: k)
