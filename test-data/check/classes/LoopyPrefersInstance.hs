-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE UndecidableInstances #-}
module LoopyPrefersInstance where

class Base a
class Base a => Left a
class Base a => Right a

instance Show a => Base [a]

-- The instance for `Base [a]` comes before the superclass of `Left [a]`, and needs `Show a`.
instance Left [a] => Right [a]
