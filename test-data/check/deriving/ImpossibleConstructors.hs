-- run: check --strict --format short
{-# LANGUAGE GADTs #-}
module ImpossibleConstructors where

data Cell kind a where
  Number :: a -> Cell Double a
  Formula :: (Double -> Double) -> f a -> Cell () a

deriving instance Eq a => Eq (Cell Double a)
deriving instance Show a => Show (Cell Double a)
deriving instance Functor (Cell Double)
deriving instance Foldable (Cell Double)
