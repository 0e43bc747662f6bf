-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE UndecidableSuperClasses, UndecidableInstances #-}
module RecursiveSuperclass where

class Nested [a] => Nested a where
  depth :: a -> Int

deeper x = depth x + 1
