-- run: check --strict
module Conversions where

import Data.Text (Text)

shown :: Int -> Text
shown n = show n

half :: Int -> Int
half n = n / 2

ratio :: Int -> Int -> Double
ratio a b = a / b

appended :: [Int] -> Int -> [Int]
appended xs x = xs ++ x

first, second :: Text
first = "a"
second = "b"
