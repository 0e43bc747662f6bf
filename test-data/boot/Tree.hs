-- What `Forest` knows from the boot file is what is declared here.
module Tree where

import Data.Kind
import Forest

data Tree a = Leaf a | Node (Forest a) deriving Show

class Weighted a where weight :: a -> Int
instance Weighted Int where weight = id

type family Label (a :: Type) where Label a = Bool

leaves :: Tree a -> Int
leaves (Leaf _) = 1
leaves (Node (Forest trees)) = total (Forest (map (const (Leaf 0)) trees)) (0 :: Int) True
