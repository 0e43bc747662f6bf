-- run: check --strict
module Arguments where

import Control.Monad (when)

tooMany :: Bool -> IO ()
tooMany done = when done putStrLn "bye"

operator :: Int -> IO ()
operator n = print n + 1

negative :: Int
negative = abs -3

swapped :: [Int] -> [Int]
swapped xs = take xs (length xs)

tupled :: Int
tupled = max (length "a", 2)

missing :: Int -> String -> String
missing count text = take text

composed :: Int -> IO ()
composed n = putStrLn . show n

parameter :: Int -> Int -> Int
parameter a = a + 1

size :: [a] -> Int
size [] = 0
size _:rest = 1 + size rest

orZero :: Maybe Int -> Int
orZero Nothing = 0
orZero Just n = n

-- Dropping the argument would make this check, but that is no repair.
notDropped = not 'a'
