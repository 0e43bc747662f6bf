-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module RightKind where

type family Empty a :: Maybe k
type instance Empty Int = Nothing :: Maybe j
