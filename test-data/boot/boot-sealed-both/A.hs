-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module A where
import F
import {-# SOURCE #-} B
data T
type instance F T U = Int
to :: Int -> F T U
to x = x
