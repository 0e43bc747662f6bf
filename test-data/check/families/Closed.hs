-- An equation applies once the earlier ones are apart or agree with it.
module Closed where

import Data.Type.Equality

type family Same a b :: Bool where
  Same a a = True
  Same a b = False

type family Or a b where
  Or True b = True
  Or a True = True
  Or False False = False

apart :: Same [a] (Maybe b) :~: False
apart = Refl

compatible :: Or a True :~: True
compatible = Refl
