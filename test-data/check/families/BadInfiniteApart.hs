-- `a` and `[a]` could both be an infinite type, so they are not apart.
module BadInfiniteApart where

import Data.Type.Equality

type family Same a b :: Bool where
  Same a a = True
  Same a b = False

guess :: Same a [a] :~: False
guess = Refl
