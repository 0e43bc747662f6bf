module BadResultKind where

data Flag :: Bool
