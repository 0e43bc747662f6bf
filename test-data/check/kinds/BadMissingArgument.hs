module BadMissingArgument where

wrong :: Either Int -> Int
wrong _ = 0
