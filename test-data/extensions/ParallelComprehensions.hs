{-# LANGUAGE ParallelListComp #-}
module ParallelComprehensions where

numbered :: Bool -> [(Int, Bool, Char)]
numbered x = [(same x, same y, c) | x <- [1 ..], let same a = a | y <- [not x] | c <- "abc"]
