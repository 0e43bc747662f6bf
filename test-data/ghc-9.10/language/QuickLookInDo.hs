-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE ImpredicativeTypes #-}
module QuickLookInDo where

identity :: IO (forall a. a -> a)
identity = return id

both :: IO (Int, Bool)
both = do
  f <- identity
  return (f 1, f True)
