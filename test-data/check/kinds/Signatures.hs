-- A complete kind allows polymorphic recursion.
{-# LANGUAGE CUSKs #-}
module Signatures where

import Data.Kind

type Nest :: forall k. k -> Type
data Nest a = Nest (Nest Maybe) (Nest Int)

data Burrow (a :: k) = Burrow (Burrow Maybe) (Burrow Int)
