module BadPragmas where

total :: Num a => [a] -> a
total = foldr (+) 0
{-# SPECIALISE total :: [Int] -> Bool #-}

{-# RULES "total/shown" forall a. total [a] = read (show a) #-}
