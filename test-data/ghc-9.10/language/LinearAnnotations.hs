-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes, DataKinds #-}
module LinearAnnotations where

import GHC.Exts (Multiplicity (..))

once :: a %1 -> a
once x = let %1 y = x in y

copied :: a %1 -> (a, a)
copied x = let %1 y = x in (y, y)

unrestricted :: a %1 -> a
unrestricted x = let %Many y = x in y

lazily :: (a, b) %1 -> (b, a)
lazily pair = let (a, b) = pair in (b, a)

recursive :: a %1 -> [a]
recursive x = let xs = x : xs in xs
