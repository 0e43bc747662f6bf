module BadHiddenConstructor where

import Data.Coerce
import Data.Monoid (Sum)

total :: Sum Int -> Int
total = coerce
