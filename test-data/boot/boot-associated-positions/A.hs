-- run: check --strict --format short
{-# LANGUAGE TypeFamilies #-}
module A where
import B ()
import Data.Kind
class C (a :: Type) where
  type F a :: Type
  type G a :: Type
  type G a = Int
