module Inference where

-- run: types
type family Element c
class Bag c where
  add :: Element c -> c -> c

addChar c = add 'x' c
compose f g x = f (g x)
evens [] = []
evens (x : xs) = x : odds xs
odds xs = evens (drop 1 xs)
(low, high) = (minimum "ab", succ low)
between a x b = a <= x && x < b + 1
