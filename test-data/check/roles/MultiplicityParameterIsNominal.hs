-- run: check --strict --format short
-- A parameter that is the multiplicity of a field has the nominal role.
{-# LANGUAGE DataKinds, GADTs, LinearTypes #-}
module MultiplicityParameterIsNominal where

import Data.Coerce
import GHC.Exts

data Wrapped use a where
  Wrapped :: a %use -> Wrapped use a

share :: Wrapped One Char -> Wrapped Many Char
share = coerce
