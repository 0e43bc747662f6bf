-- run: check --format short
{-# LANGUAGE GADTs, DerivingVia, UndecidableInstances #-}
module A where
import Data.Kind
import B
class a ~ b => C (a :: Type) b
instance C Int Int
