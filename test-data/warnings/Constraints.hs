-- Each definition whose name starts with `idle` has a constraint that nothing uses.
-- run: check --format short -w -Wredundant-constraints
{-# LANGUAGE DerivingStrategies, ImplicitParams, TypeFamilies, UndecidableInstances #-}
module Constraints where

import Data.Coerce

type family F a
type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s

idleEquality :: F a ~ Int => a -> a
idleEquality x = x

equality :: F a ~ Int => a -> F a
equality _ = 1

idleCoercion :: Coercible a b => a -> b -> a
idleCoercion x _ = x

coercion :: Coercible a b => [a] -> [b]
coercion = coerce

idleBeforeSynonym :: Eq a => Lens [a] [a]
idleBeforeSynonym f = fmap reverse . f

outer :: forall a. Eq a => a -> Bool
outer = idleInner
  where
    idleInner :: Eq a => a -> Bool
    idleInner x = x == x

parameter :: (?n :: Int) => Int
parameter = ?n + let ?n = 2 in inner
  where
    inner :: (?n :: Int) => Int
    inner = ?n

newtype Idle a b = Idle a
deriving newtype instance (Eq a, Show b) => Eq (Idle a b)
