{-# LANGUAGE Haskell2010, KindSignatures #-}
-- run: check --format short
-- run: check --strict
module Strictly where

data a :+: b = Both a b

swap :: (a `Either` b) -> Either b a
swap = either Right Left

data Tagged (a :: [*]) = Tagged

three = (3 !) where (!) n = n :: Int
