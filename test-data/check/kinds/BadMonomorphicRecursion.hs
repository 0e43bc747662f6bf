module BadMonomorphicRecursion where

data Nest a = Nest (Nest Maybe) (Nest Int)
