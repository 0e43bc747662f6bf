-- Long types are cut down to where they differ.
module BadLongList where

import Data.Proxy

numbers :: Proxy
  '[ Proxy 0, Proxy 1, Proxy 2, Proxy 3, Proxy 4, Proxy 5, Proxy 6, Proxy 7
   , Proxy 8, Proxy 9, Proxy 10, Proxy 11, Proxy 12, Proxy 13, Proxy 14, Proxy 15
   , Proxy 16, Proxy 17, Proxy 18, Proxy 19, Proxy 20, Proxy 21, Int, Proxy 23
   , Proxy 24, Proxy 25, Proxy 26, Proxy 27, Proxy 28, Proxy 29, Proxy 30, Proxy 31
   , Proxy 32, Proxy 33, Proxy 34, Proxy 35, Proxy 36, Proxy 37, Proxy 38, Proxy 39 ]
numbers = Proxy

flags :: Proxy
  '[ Proxy 0, Proxy 1, Proxy 2, Proxy 3, Proxy 4, Proxy 5, Proxy 6, Proxy 7
   , Proxy 8, Proxy 9, Proxy 10, Proxy 11, Proxy 12, Proxy 13, Proxy 14, Proxy 15
   , Proxy 16, Proxy 17, Proxy 18, Proxy 19, Proxy 20, Proxy 21, Bool, Proxy 23
   , Proxy 24, Proxy 25, Proxy 26, Proxy 27, Proxy 28, Proxy 29, Proxy 30, Proxy 31
   , Proxy 32, Proxy 33, Proxy 34, Proxy 35, Proxy 36, Proxy 37, Proxy 38, Proxy 39 ]
flags = numbers

type Four a = ((a, a), (a, a))

type family Tree a where
  Tree a = Four (Four (Four (Four a)))

leaves :: Tree Int -> Tree Bool
leaves tree = tree
