-- run: check --ghc-version 9.10 --format short
{-# LANGUAGE DataKinds #-}
module RuleInstances where

import GHC.Exts
import GHC.TypeError

newtype Age = Age Int

instance Unsatisfiable (Text "fine")

instance DataToTag Age
