module BadDataMatch where

data family Table key
data instance Table Bool = Two
data instance Table () = One

count :: Table key -> Int
count Two = 2
