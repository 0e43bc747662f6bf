{-# LANGUAGE TypeFamilies #-}
module Stuck where

-- A family gives each container its type of items.
type family Item c
type instance Item [a] = a

class Container c where
  push :: Item c -> c -> c

instance Container [a] where
  push = (:)

-- Nothing says that the items of `c` are characters.
-- Try the fix, or hover over a name.
exclaim :: Container c => c -> c
exclaim = push '!'
