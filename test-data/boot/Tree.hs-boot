module Tree where

data Tree a
instance Show a => Show (Tree a)

class Weighted a where weight :: a -> Int

type family Label a where ..

leaves :: Tree a -> Int
