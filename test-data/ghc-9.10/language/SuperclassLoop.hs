-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE UndecidableInstances #-}
module SuperclassLoop where

class Base a
class Base a => Left a
class Base a => Right a

-- `Left [a]` is no smaller than the head, so it could in turn be built from `Right [a]`.
instance Left [a] => Right [a]
