module Coerce where

import Data.Coerce
import Data.Map (Map)

newtype Age = Age Int
newtype Loop a = Loop (Loop a)

ages :: Map String [Int] -> Map String [Age]
ages = coerce

phantom :: Loop Int -> Loop Bool
phantom = coerce

assumed :: Coercible a b => (b -> c) -> a -> c
assumed = coerce
