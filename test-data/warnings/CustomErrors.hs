-- run: check --format short -w -Wincomplete-patterns
{-# LANGUAGE DataKinds, GADTs, TypeFamilies, UndecidableInstances #-}
module CustomErrors where

import Data.Kind (Constraint)
import GHC.TypeLits

data Door (isOpen :: Bool) where
  Open :: Door 'True
  Shut :: Door 'False

type family MustBeOpen isOpen :: Constraint where
  MustBeOpen 'True = ()
  MustBeOpen 'False = TypeError ('Text "the door is shut")

-- Matching `Shut` turns the earlier given into an error, so that case is not missing.
enter :: MustBeOpen isOpen => Door isOpen -> ()
enter Open = ()

knock :: Door isOpen -> ()
knock Open = ()
