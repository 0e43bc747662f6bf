-- run: check --format short
{-# LANGUAGE TypeFamilyDependencies #-}
module B where
import F
data U
type instance F U = Int
