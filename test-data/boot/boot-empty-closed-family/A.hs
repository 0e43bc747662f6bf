-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module A where
import B
import Data.Kind
type F :: Type -> Type
type family F a where F a = Int
