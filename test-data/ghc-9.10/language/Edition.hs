-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE GHC2024 #-}
module Edition where

import Data.Kind (Type)

type role Tagged nominal
type Tagged :: Bool -> Type
data Tagged flag where
  On :: Tagged True
  Off :: Tagged False

newtype Age = Age Int deriving newtype (Eq)

isOn :: Tagged flag -> Bool
isOn = \case
  On -> True
  Off -> False
