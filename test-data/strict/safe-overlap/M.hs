-- run: check --strict --format short
-- A Safe module's orphan instance may not overlap another module's instance that is not OVERLAPPABLE.
{-# LANGUAGE Haskell2010, Safe, FlexibleInstances, MultiParamTypeClasses, FlexibleContexts #-}
module M where
import F
import A
x = m [1 :: Int]
