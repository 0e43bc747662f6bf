-- run: check --strict --format short
{-# LANGUAGE DefaultSignatures #-}
module NestedDefault where

class C a where
  m :: a -> forall b. b -> b
  default m :: forall b. a -> b -> b
  m = undefined
