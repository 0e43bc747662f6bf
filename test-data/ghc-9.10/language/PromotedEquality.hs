-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE GADTs, DataKinds #-}
module PromotedEquality where

import Data.Proxy

data Only a where
  Only :: (a ~ Int) => Only a

promoted :: Proxy 'Only
promoted = Proxy
