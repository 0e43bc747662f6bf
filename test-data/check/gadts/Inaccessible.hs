module Inaccessible where

data Typed a where
  Number :: Typed Int
  Flag :: Typed Bool

number :: Typed Int -> Int
number Number = 1
number Flag = 2
