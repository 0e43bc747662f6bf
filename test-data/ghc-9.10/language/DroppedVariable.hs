-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeFamilies #-}
module DroppedVariable where

type Const a b = a

type family Kept a where
  Kept (Const Int b) = Int
