module BadBound where

import Data.Proxy
import GHC.TypeLits

positive :: 1 <= n => Proxy n -> ()
positive _ = ()

zero = positive (Proxy @0)
