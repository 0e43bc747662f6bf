-- run: check --strict --format short
{-# LANGUAGE QuantifiedConstraints, ImpredicativeTypes #-}
module QuantifiedUnderForall where

import Data.Coerce

newtype Age = Age Int

type Representational f = forall a b. Coercible a b => Coercible (f a) (f b)

plain :: Representational f => (x -> f Int) -> x -> f Age
plain = coerce

polymorphic :: forall f. Representational f => (forall x. x -> f Int) -> [forall x. x -> f Age]
polymorphic make = coerce ([make] :: [forall x. x -> f Int])
