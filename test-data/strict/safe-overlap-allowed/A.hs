-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe, FlexibleInstances #-}
module A where
import F
data Own = Own
instance C [Int] where m _ = 1
instance {-# OVERLAPPING #-} C (Maybe Own) where m _ = 1
