module BadDataOverlap where

data family Table key
data instance Table [a] = Many
data instance Table [Int] = Numbers
