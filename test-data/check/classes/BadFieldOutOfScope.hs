module BadFieldOutOfScope where

import Data.Monoid (Sum)
import GHC.Records

total :: Sum Int -> Int
total = getField @"getSum"
