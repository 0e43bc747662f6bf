-- run: check --strict --format short
{-# LANGUAGE UndecidableSuperClasses, UndecidableInstances #-}
module A where
import Data.Kind
class Top (a :: Type)
type Plain = All Top
class Plain a => All (c :: Type -> Constraint) (a :: Type)
