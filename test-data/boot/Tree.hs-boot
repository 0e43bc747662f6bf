module Tree where

import Data.Kind

data Tree (a :: Type)
instance Show a => Show (Tree a)

class Weighted a where weight :: a -> Int

type family Label (a :: Type) :: Type where ..

leaves :: Tree a -> Int
