-- An instance's variables reach its signatures without `ScopedTypeVariables`.
-- run: check --strict
{-# LANGUAGE Haskell2010, InstanceSigs #-}
module InstanceSignatureScope where

newtype Box a = Box a

instance Show a => Show (Box a) where
  show :: Box a -> String
  show (Box a) = show a
