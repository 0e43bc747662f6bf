-- An equation matches only at its binders' kinds, even where those hold a call.
{-# LANGUAGE UndecidableInstances #-}
module EquationAtOtherKinds where
import Data.Kind
import GHC.TypeLits

type family K where K = Type
data P (a :: Type -> Symbol)
data Q (a :: Type -> Natural)
type family X :: Type -> k
type family G (a :: Type) :: Type
type instance forall (f :: (K -> Natural) -> Type) (t :: K -> Natural). G (f t) = Int

right :: G (Q X) -> Int
right x = x

wrong :: G (P X) -> Int
wrong x = x
