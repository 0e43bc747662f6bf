module BadIndependentErrors where

first :: Int
first = 'a'

second :: Bool -> Bool
second x = x x

third :: a -> String
third = show
