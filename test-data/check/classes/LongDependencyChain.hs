{-# LANGUAGE UndecidableInstances #-}
-- A long search over large types is not taken for a runaway.
module LongDependencyChain where

import GHC.TypeLits

data Z
data S n

type family Unary (n :: Nat) where
  Unary 0 = Z
  Unary n = S (Unary (n - 1))

class Add a b c | a b -> c where
  add :: a -> b -> c

instance Add Z b b
instance Add a b c => Add (S a) b (S c)

double (n :: Unary 3000) = add n n
