module BadNotApart where

import Data.Proxy
import Data.Type.Equality

type family Same a b :: Bool where
  Same a a = True
  Same a b = False

guess :: Proxy a -> Same a Int :~: False
guess _ = Refl
