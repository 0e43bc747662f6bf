{-# LANGUAGE LexicalNegation #-}
module LexicalNegation where

distance :: Int -> Int
distance x = abs -x + 2 * -x

predecessors :: [Int]
predecessors = map (- 1) [1, -2]

sign :: Int -> Bool
sign -1 = False
sign x = x - 1 > x-2
