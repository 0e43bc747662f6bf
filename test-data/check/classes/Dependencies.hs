{-# LANGUAGE UndecidableInstances #-}
module Dependencies where

-- run: types
class Times a b c | a b -> c where
  times :: a -> b -> c
instance Times Int Double Double
instance Times a b c => Times a [b] [c]

scaled = times (2 :: Int) [1.5 :: Double]
twice a b = times a (times a b)
