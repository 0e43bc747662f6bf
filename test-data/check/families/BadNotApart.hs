module BadNotApart where

import Data.Type.Equality

type family Same a b :: Bool where
  Same a a = True
  Same a b = False

guess :: Same a Int :~: False
guess = Refl
