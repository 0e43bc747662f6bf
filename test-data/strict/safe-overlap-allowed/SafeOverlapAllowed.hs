-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe, FlexibleContexts #-}
module SafeOverlapAllowed where

import A
import F
uses = (m [1 :: Int], m (Just Own), m (Just True))
