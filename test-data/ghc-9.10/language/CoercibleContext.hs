-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE NoFlexibleContexts #-}
module CoercibleContext where

import Data.Coerce (Coercible, coerce)

f :: Coercible [a] b => [a] -> b
f = coerce
