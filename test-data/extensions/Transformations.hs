{-# LANGUAGE TransformListComp #-}
-- run: check
-- run: types
module Transformations where

import Data.List (inits)
import GHC.Exts

totals rows =
  [ (the city, sum amount, length day)
  | (city, day, amount) <- rows
  , then group by city using groupWith
  , then sortWith by sum amount
  , then take 3
  ]

prefixes = [c | c <- "abc", then group using inits]
