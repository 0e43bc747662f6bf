-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeAbstractions #-}
module BinderWithoutKind where

data Loose @k (a :: k) b = Loose
