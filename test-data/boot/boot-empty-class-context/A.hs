-- run: check --format short
{-# LANGUAGE GADTs #-}
module A where
import B ()
import Data.Kind
class a ~ b => C (a :: Type) b
