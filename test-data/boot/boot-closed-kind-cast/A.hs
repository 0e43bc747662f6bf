-- run: check --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module A where
import B
import Data.Kind
type F :: Type -> Type
type family F a where { F (f (x :: Type)) = Int; F (f (x :: Bool)) = Bool }
cast :: Int -> Bool
cast x = from x
