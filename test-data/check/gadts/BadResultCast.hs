module BadResultCast where

import Data.Kind

type family Plain where
  Plain = Type

data Box where
  Box :: (Box :: Plain)
