-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeAbstractions #-}
module FunctionBinderMistakes where

unsigned @t x = x :: t

inferredOnly :: forall {a}. a -> a
inferredOnly @t x = x

notPolymorphic :: Int -> Int
notPolymorphic @t x = x
