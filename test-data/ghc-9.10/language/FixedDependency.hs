-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE FunctionalDependencies #-}
module FixedDependency where

class Scales a unit b | unit -> b where
  scale :: a -> unit -> b

doubled x = [scale x (2 :: Int), True]
