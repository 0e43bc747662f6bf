-- Equal calls stand for one unknown type when apartness is decided.
module Flattening where

import Data.Proxy

type family Opaque a
type family Pick a b where
  Pick Int Bool = Char
  Pick a b = Double

same :: Proxy a -> Pick (Opaque a) (Opaque a) -> Double
same _ x = x
