{-# LANGUAGE GADTs #-}
module MissingCase (Shape (..), corners) where

data Flat
data Solid

data Shape a where
  Triangle :: Shape Flat
  Square :: Shape Flat
  Circle :: Shape Flat
  Cube :: Shape Solid

-- `Circle` is missing. `Cube` is not, since it is no `Shape Flat`.
corners :: Shape Flat -> Int
corners Triangle = 3
corners Square = 4
