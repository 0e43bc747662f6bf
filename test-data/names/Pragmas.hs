-- run: check --format short
module Pragmas where

{-# INLINE absent #-}
{-# SPECIALISE double :: Itn -> Int #-}
{-# RULES "double" forall (x :: a). double x = x + y #-}
double :: Num a => a -> a
double x = x + x
