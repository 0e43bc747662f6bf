{-# LANGUAGE QuantifiedConstraints #-}
module BadQuantified where

same :: (forall a. Eq a => Eq (f a)) => f (Int -> Int) -> Bool
same x = x == x
