-- run: check --strict --format short
{-# LANGUAGE Haskell2010, RankNTypes #-}
module LeftSections where

run :: Int -> (forall a. a -> a) -> Int
run n f = f n

inferred :: Int
inferred = (1 `run`) id

checked :: (forall a. a -> a) -> Int
checked = (2 `run`)
