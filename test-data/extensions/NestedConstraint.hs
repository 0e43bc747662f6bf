-- run: check --strict --format short
{-# LANGUAGE Haskell98, RankNTypes #-}
module NestedConstraint where

class C a where
  m :: Int -> Eq a => a
