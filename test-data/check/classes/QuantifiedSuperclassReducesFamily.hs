-- run: check --strict --format short
-- Family calls in the superclass of a quantified given are reduced, so the reduced superclass can
-- solve a wanted.
{-# LANGUAGE QuantifiedConstraints, TypeFamilies, UndecidableInstances #-}
module QuantifiedSuperclassReducesFamily where

import Data.Kind (Type)

type family Payload a
data Crate (f :: Type -> Type) (a :: Type)
type instance Payload (Crate f a) = f a

class Show (Payload a) => Printable a

describe :: (forall a. Printable (Crate f a)) => f Int -> String
describe = show
