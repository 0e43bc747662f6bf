module BadStrictField where

data Point = Point { x :: !Int, y :: Int }

wrong = Point { y = 1 }
