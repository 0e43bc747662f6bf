-- run: check --format short
{-# LANGUAGE TypeFamilyDependencies #-}
module A where
import F
data T
type instance F T = Int
