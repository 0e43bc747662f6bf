-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeAbstractions, AllowAmbiguousTypes #-}
module FunctionBinders where

largest :: forall a. (Bounded a, Show a) => String
largest @t = show (maxBound :: t)

later :: Int -> forall a. a -> a
later _ @t x = x :: t

apply :: (forall a. a -> [a]) -> [Char]
apply f = f 'c'

wrapped :: [Char]
wrapped = apply (\ @t x -> [x :: t])
