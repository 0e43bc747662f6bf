-- run: reduce "Twice (S (S Z))" --stats
-- run: reduce "Twice (Add Z (Half Z))" --trace
{-# LANGUAGE UndecidableInstances #-}
module Stats where

data Nat = Z | S Nat

type family Add a b where
  Add Z b = b
  Add (S a) b = S (Add a b)

type family Twice a where
  Twice Z = Z
  Twice (S a) = Add (S (S Z)) (Twice a)

type family Half (a :: Nat) :: Nat
