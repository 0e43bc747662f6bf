-- Kinds are equal up to the axioms, and under assumptions.
{-# LANGUAGE UndecidableInstances #-}
module Computed where

import Data.Kind
import Data.Type.Equality

type family Level a where
  Level Int = Bool
  Level a = Type

data At (b :: Level Int) = At

at :: At True
at = At

type Rep :: k -> Type
data Rep a where
  RepInt :: Rep Int
  RepList :: Rep []

sameKind :: forall k (a :: k). Rep a -> Maybe (k :~: Type)
sameKind RepInt = Just Refl
sameKind RepList = Nothing
