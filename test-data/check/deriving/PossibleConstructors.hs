-- run: check --strict --format short
{-# LANGUAGE GADTs, TypeFamilies #-}
module PossibleConstructors where

type family Open a

data Cell kind where
  Number :: Double -> Cell Double
  Formula :: (Open a ~ kind) => a -> Cell kind

deriving instance Show (Cell Double)
