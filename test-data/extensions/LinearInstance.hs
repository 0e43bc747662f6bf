-- run: check --strict --format short
{-# LANGUAGE Haskell2010, LinearTypes #-}
module LinearInstance where

class C a

instance C (a %1 -> b)
