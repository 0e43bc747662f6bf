-- run: check --format short
{-# LANGUAGE MagicHash, UnboxedTuples #-}
module BadBoxes where

import GHC.Exts

one = 1#

data Point = Point Int# deriving Read

optional :: Maybe Int
optional = tagToEnum# 0#

first :: (# Int, Int #) -> Int
first ~(# x, _ #) = x
