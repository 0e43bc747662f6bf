-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe, FlexibleInstances, MultiParamTypeClasses, FlexibleContexts #-}
module A where
import F
instance {-# OVERLAPPING #-} C [Int] where m _ = 1
