module Pragmas where

total :: (Foldable t, Num a) => t a -> a
total = foldr (+) 0
{-# SPECIALISE total :: [Int] -> Int, Num a => Maybe a -> a #-}

data Box a = Box a
instance Eq a => Eq (Box a) where
  {-# SPECIALISE instance Eq (Box Int) #-}
  {-# SPECIALISE (==) :: Box Char -> Box Char -> Bool, Ord b => Box [b] -> Box [b] -> Bool #-}
  Box a == Box b = a == b

{-# RULES
"total/pair" forall a b. total [a, b] = a + b
"fold/apply" forall k z (g :: forall b. (a -> b -> b) -> b -> b). foldr k z (g (:) []) = g k z
  #-}
