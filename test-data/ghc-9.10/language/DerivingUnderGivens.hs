-- run: check --strict --ghc-version 9.10 --format short
-- Derived code may use the superclasses of a constructor's or a field's context. That cannot loop.
{-# LANGUAGE GADTs #-}
module DerivingUnderGivens where

newtype Visit a b t = Visit (forall f. Applicative f => (a -> f b) -> f t)
  deriving Functor

data Key a where
  Key :: Ord a => a -> Key a

deriving instance Eq (Key a)
