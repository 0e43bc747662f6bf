module BadPragmas where

total :: Num a => [a] -> a
total = foldr (+) 0
{-# SPECIALISE total :: [Int] -> Bool #-}

{-# RULES "total/shown" forall a. total [a] = read (show a) #-}

class Sized a where
  size :: Num n => a -> n

instance Sized a => Sized [a] where
  {-# SPECIALISE size :: Maybe a -> Int #-}
  size = sum . map size
