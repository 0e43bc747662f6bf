module Defaulting where

-- run: types
default (Int, Float)

whole = 2 ^ 3
fraction = 1 / 2
shown = show (fromIntegral whole)
