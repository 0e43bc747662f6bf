-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE FunctionalDependencies #-}
module GivensImproveFirst where

class Holds box item | box -> item where
  open :: box -> item

instance Holds [a] a where
  open = head

size :: (Holds [a] b, Show b) => [a] -> b -> Int
size box _ = length (show (open box))
