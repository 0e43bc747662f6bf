-- `a` and `[a]` could both be an infinite type, so they are not apart.
module BadInfiniteApart where

import Data.Proxy
import Data.Type.Equality

type family Same a b :: Bool where
  Same a a = True
  Same a b = False

guess :: Proxy a -> Same a [a] :~: False
guess _ = Refl
