{-# LANGUAGE DataKinds, OverloadedRecordDot, RecordWildCards #-}
{-# OPTIONS_GHC -Wunused-imports -Wunused-binds -Wunused-matches -Wredundant-constraints #-}
module Uses (total, inner, area, local, ordered) where

import Data.Coerce (coerce)
import Data.Functor.Identity (Identity (runIdentity))
import Data.List (map)
import Data.Monoid (Product (Product), Sum (Sum))

-- `coerce` needs the constructor of `Sum`, and nothing needs that of `Product`.
total :: Sum Int -> Product Int -> Int
total n _ = coerce n

-- Only the type shows that this uses the field.
inner :: Identity Int -> [Int]
inner x = map id [x.runIdentity]

data Box = Box {width :: Int, height :: Int}

area :: Box -> Int
area Box {..} = width

-- Each is used only by the other.
ping, pong :: Int
ping = pong
pong = ping

local :: Int -> Int
local n = kept
  where
    kept = 1
    dropped = helper
    helper = n

ordered :: (Eq a, Ord a) => a -> Bool
ordered x = x < x
