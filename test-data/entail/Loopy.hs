-- A given is unrolled as far as the program needs, and one that is set aside is named.
-- run: check
-- run: check --strategy flat
-- run: check --skolem-depth 0
module Loopy where

data T a
type family F a
type instance F [x] = Int
type instance F (T x) = [F x]

needed :: a ~ T (F a) => a -> F a -> [Int]
needed _ x = x
