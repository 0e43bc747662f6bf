-- The match equates `Maybe` with a type of another kind, which must not be used to rewrite.
module KindsApart where

import Data.Kind

data Packed = forall k. Pack k

type family Content (t :: k) :: Type

data Box (p :: Packed) where
  Box :: Content t -> Box (Pack t)

open :: forall f (t :: Bool). Box (f Maybe t) -> Content t
open (Box x) = x
