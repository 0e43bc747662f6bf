-- run: check --strict --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module ClassKindIsCall where

import Data.Kind

type family Predicate where Predicate = Constraint

type Marked :: Type -> Predicate
class Marked a
