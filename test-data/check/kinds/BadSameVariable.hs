module BadSameVariable where

import Data.Proxy

data Pair (a :: j) (b :: k) = Pair (Proxy '[a, b])
