-- A rule assumes what its left side needs, though no instance could prove it.
module RuleContext where

isEmpty :: Eq a => [a] -> Bool
isEmpty xs = xs == []

{-# RULES "functions" isEmpty [[not]] = False #-}
