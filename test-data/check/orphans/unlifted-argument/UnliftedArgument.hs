-- run: check --strict --format short
{-# LANGUAGE TypeFamilies #-}
module UnliftedArgument where

import Base

-- It is for functions of every representation, though this module has no unlifted type.
type instance Kind (a -> b) = Bool
