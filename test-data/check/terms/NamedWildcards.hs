-- run: types
{-# LANGUAGE NamedWildCards, PartialTypeSignatures #-}
module NamedWildcards where

invert :: _a -> _a
invert x = not (x :: _a)

same :: forall b. Eq _a => b -> _a -> Bool
same _ x = x == x

twice (x :: _a) = [x, x] :: [_a]
