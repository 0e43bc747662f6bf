{-# LANGUAGE Haskell98 #-}
{-# OPTIONS_GHC -fglasgow-exts #-}
module GlasgowExts where

data Empty

pairs :: forall a. [a] -> [(a, Int)]
pairs xs = [(x :: a, n) | x <- xs | n <- [0 ..]]
