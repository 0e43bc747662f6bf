-- Knows `Tree` only from its boot file.
module Forest where

import {-# SOURCE #-} Tree

newtype Forest a = Forest [Tree a] deriving Show

total :: Weighted a => Forest a -> a -> Label a -> Int
total (Forest trees) x _ = sum (map leaves trees) + weight x
