-- An instance whose context needs a field, for `FieldsUnmentioned`.
{-# LANGUAGE DataKinds, UndecidableInstances #-}
module FieldNeeds (Named (..), By (..)) where

import GHC.Records

class Named a where nameOf :: a -> String

newtype By label a = By a

instance HasField label a String => Named (By label a) where
  nameOf (By a) = getField @label a
