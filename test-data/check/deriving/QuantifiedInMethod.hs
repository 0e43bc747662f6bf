-- run: check --strict --format short
{-# LANGUAGE QuantifiedConstraints #-}
module QuantifiedInMethod where

import Data.Coerce

class Makes t where
  make :: (forall a b. Coercible a b => Coercible (f a) (f b)) => f t

instance Makes Int where
  make = undefined

newtype Age = Age Int
deriving instance Makes Age

-- A clause infers its context without assuming that of the method.
newtype Size = Size Int deriving (Makes)
