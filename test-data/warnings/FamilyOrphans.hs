-- run: check --ghc-version 9.10 --format short -w -Worphans
{-# LANGUAGE TypeFamilies #-}
module FamilyOrphans where

import GHC.Exts (IsList (..))

data Own

instance IsList Own where
  type Item Own = Int

instance IsList (Maybe a) where
  type Item (Maybe a) = a
