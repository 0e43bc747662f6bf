-- run: check --format short
{-# LANGUAGE DefaultSignatures, GADTs #-}
module A where
import B ()
class C a b where
  m :: a ~ b => a -> b
  n :: a ~ b => a -> b
  default n :: a -> b
  n = undefined
instance C a b where { m x = x; n x = x }
