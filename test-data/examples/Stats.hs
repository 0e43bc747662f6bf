-- run: reduce "Double (S (S Z))" --stats
-- run: reduce "Double (Add Z (Half Z))" --trace
module Stats where

data Nat = Z | S Nat

type family Add a b where
  Add Z b = b
  Add (S a) b = S (Add a b)

type family Double a where
  Double Z = Z
  Double (S a) = Add (S (S Z)) (Double a)

type family Half (a :: Nat) :: Nat
