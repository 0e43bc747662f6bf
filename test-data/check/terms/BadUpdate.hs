module BadUpdate where

data Shape = Circle { radius :: Int } | Square { side :: Int }

wrong shape = shape { radius = 1, side = 2 }
