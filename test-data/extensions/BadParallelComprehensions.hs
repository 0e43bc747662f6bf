{-# LANGUAGE ParallelListComp #-}
module BadParallelComprehensions where

sideways = [y | x <- "ab" | y <- [x]]

twice = [x | x <- "ab" | x <- "cd"]
