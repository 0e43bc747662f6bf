-- run: check --format short
{-# LANGUAGE TransformListComp #-}
module BadTransformations where

import Data.List (sort)

notParametric = [x | x <- "ba", then sort]

notInScope = [n | n <- [1], then take n]
