{-# LANGUAGE MonadComprehensions, ParallelListComp, TransformListComp #-}
-- run: check
-- run: types
module MonadicBranches where

import Data.Maybe (maybeToList)

zipped a b c = [(x, y, z) | x <- a, x | y <- b | z <- c]

moved = [(x, y) | x <- Just 'x', then maybeToList, y <- "ab"]
