module BadMissingInstance where

data Action = Action (Int -> Int) deriving Eq
