{-# LANGUAGE OverloadedLists, PatternSynonyms #-}
module OverloadedLists where

import Data.Map (Map)
import Data.Set (Set)

digits :: Set Int
digits = [0 .. 9]

toggle :: Map Int Char -> Map Int Char
toggle [] = [(1, 'a')]
toggle [(_, _)] = []

pattern Only :: Int -> Set Int
pattern Only x = [x]
