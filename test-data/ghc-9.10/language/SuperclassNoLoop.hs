-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE UndecidableInstances #-}
module SuperclassNoLoop where

class Base a
class Base a => Left a
class Base a => Right a b

instance Left [a] => Right [a] [a]
instance (Left (Maybe a), Base (Maybe a)) => Right (Maybe a) b
