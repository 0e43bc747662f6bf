-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes #-}
module LinearBindings where

twice :: (a %1 -> a) -> a %1 -> a
twice f x = f y
  where
    y = f x

swap :: (a, b) %1 -> (b, a)
swap pair = let !(a, b) = pair in (b, a)
