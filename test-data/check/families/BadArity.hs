module BadArity where

import Data.Kind

type family Container a :: Type -> Type
type instance Container Int b = Maybe b
