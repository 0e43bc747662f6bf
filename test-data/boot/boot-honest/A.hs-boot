{-# LANGUAGE TypeFamilies #-}
module A where
import Data.Kind
class () => Marker (a :: Type)
class Sized (a :: Type)
instance Sized Int
type family Closed (a :: Type) :: Type where ..
type family Empty (a :: Type) :: Type where {}
class Named a where
  type Name a
  type Name a = String
  name :: a -> Name a
  label :: a -> String
  label = undefined
