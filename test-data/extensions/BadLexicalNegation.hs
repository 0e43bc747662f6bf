{-# LANGUAGE LexicalNegation #-}
module BadLexicalNegation where

loose x = - x

tight :: Int -> Int
tight x = x -x
