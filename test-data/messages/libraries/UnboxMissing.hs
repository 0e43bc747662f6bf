-- The element type may not be unboxed.
module UnboxMissing where

import Vectors

add :: Num a => [a] -> a
add = total . fromList
