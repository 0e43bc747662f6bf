-- Hidden arguments count towards a size, and a `TypeError` is a constant.
module Termination where

import Data.Proxy
import GHC.TypeLits

type family Peel a
type instance Peel (Proxy (Maybe a)) = Peel [[a]]
type instance Peel Int = TypeError (Text "no layer in " :<>: ShowType Int)
