-- `Type` and `Constraint` are neither equal nor apart.
module BadSorts where

import Data.Kind
import Data.Type.Equality

type family Open k
type instance Open [Type] = Int
type instance Open [Constraint] = Bool

type family IsType k where
  IsType Type = True
  IsType _ = False

no :: IsType Constraint :~: False
no = Refl
