-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes #-}
module LinearMonoLocal where

pair :: a -> (Int, Bool)
pair x = let keep y = const y x in (keep 1, keep True)
