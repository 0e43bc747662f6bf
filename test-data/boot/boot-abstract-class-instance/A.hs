-- run: check --format short
{-# LANGUAGE GADTs #-}
module A where
import Data.Kind
import B ()
class a ~ b => C (a :: Type) b
g :: C a b => a -> b
g x = x
cast :: Int -> Bool
cast = g
