-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE QuantifiedConstraints, UndecidableInstances, AllowAmbiguousTypes #-}
module QuantifiedLoop where

needs :: (forall a. Ord (f a) => Eq (f a)) => f Int -> ()
needs _ = ()

use :: f Int -> ()
use = needs
