module BadCallInPattern where

type family Inner a
type family Outer a
type instance Outer (Inner a) = Int
