-- run: check --strict --format short
{-# LANGUAGE TypeFamilies #-}
module A where
import B ()
import Data.Kind
class Marker (a :: Type)
class Show a => Sized a where size :: a -> Int
instance Sized Int where size = id
type family Closed (a :: Type) :: Type where Closed a = a
type family Empty (a :: Type) :: Type where {}
class Named a where
  type Name a
  type Name a = String
  name :: a -> Name a
  label :: a -> String
  label _ = ""
