module BadUnknownNumber where

import Data.Proxy
import GHC.TypeLits

next :: forall n. KnownNat n => Proxy n -> Integer
next _ = natVal (Proxy @(n + 1))
