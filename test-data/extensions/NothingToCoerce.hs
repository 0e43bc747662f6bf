-- run: check --strict --format short
{-# LANGUAGE DerivingVia, TypeFamilies, UndecidableInstances #-}
module NothingToCoerce where

class C a b where
  type F a

instance C a Int

newtype N = N Int deriving (C Bool)

class Nullary

deriving via Int instance Nullary
