{-# LANGUAGE OverloadedLists #-}
module BadOverloadedLists where

size :: Int
size = length ['a', 'b']
