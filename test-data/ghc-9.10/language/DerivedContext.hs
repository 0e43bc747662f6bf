-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE DataKinds, UndecidableInstances #-}
module DerivedContext where

import GHC.TypeLits

data Secret = Secret
instance TypeError (Text "keep it hidden") => Show Secret

data Account = Account Secret deriving (Show)
