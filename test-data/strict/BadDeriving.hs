-- Each derivable class beyond the Report needs its extension.
-- run: check --strict --format short
{-# LANGUAGE Haskell2010 #-}
module BadDeriving where

import GHC.Generics (Generic)

data Pair a = Pair a a deriving (Eq, Functor)

data Unit = Unit deriving Generic

newtype Age = Age Int deriving (Eq, Ord, Num)

data Never deriving Show
