-- A class in a data type's context makes its argument nominal.
-- run: check --format short
{-# LANGUAGE DatatypeContexts #-}
module BadDataContext where

import Data.Coerce

data Ord a => Sorted a b = Sorted [a] b
newtype Age = Age Int

second :: Sorted Int Int -> Sorted Int Age
second = coerce

first :: Sorted Int Int -> Sorted Age Int
first = coerce
