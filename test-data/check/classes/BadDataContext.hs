{-# LANGUAGE Haskell2010 #-}
module BadDataContext where

newtype Ord a => Sorted a = Sorted [a]

items :: Sorted a -> [a]
items (Sorted xs) = xs
