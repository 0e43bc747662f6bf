-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE DataKinds #-}
module OtherLabels where

import GHC.Records (HasField (..))

data T = T {x :: Int}

instance HasField True T Int where
  getField = x
