-- A difference and what it is taken from determine what is taken.
module Difference where

import Data.Proxy
import GHC.TypeLits

split :: Proxy n -> (Proxy p, Proxy (n - p))
split _ = (Proxy, Proxy)

taken = case split (Proxy @7) of (p, _ :: Proxy 4) -> natVal p
