-- run: reduce "Add (S (S Z)) (S Z)" --trace
module Peano where

data Nat = Z | S Nat

type family Add a b where
  Add Z b = b
  Add (S a) b = S (Add a b)
