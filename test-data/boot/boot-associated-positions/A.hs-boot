{-# LANGUAGE TypeFamilies #-}
module A where
import Data.Kind
class C (a :: Type) where
  type F a :: Type
  type G a :: Type
  type F a = Int
