-- run: check --ghc-version 9.10
{-# LANGUAGE DataKinds, TypeFamilies #-}
-- The metadata of an orphan instance names the module and the unit of the type.
module OrphanGeneric where

import Control.Exception (AssertionFailed (..))
import GHC.Generics

deriving instance Generic AssertionFailed

type family Place rep where
  Place (D1 (MetaData _ home unit _) _) = '(home, unit)

place :: p (Place (Rep AssertionFailed)) -> p '("GHC.Internal.IO.Exception", "ghc-internal")
place = id
