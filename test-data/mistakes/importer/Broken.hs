module Broken (Name, open) where

newtype Name = Name String

open :: Int -> Int
open n = negate (abs n
