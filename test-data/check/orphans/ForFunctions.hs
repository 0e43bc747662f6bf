-- Instances for functions, which name nothing of this module.
{-# LANGUAGE TypeFamilies #-}
module ForFunctions where

import Classes

instance Described (a -> b) where describe _ = "a function"

type instance Result (a -> b) = Int
