-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TypeAbstractions #-}
module DeclarationBinderMistakes where

import Data.Kind

type Plain :: Type -> Type
data Plain @k a = Plain
