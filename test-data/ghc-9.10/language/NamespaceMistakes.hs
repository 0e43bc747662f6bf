-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE ExplicitNamespaces #-}
module NamespaceMistakes where

(<+>) :: Int -> Int -> Int
(<+>) = (+)

infixl 5 type <+>
