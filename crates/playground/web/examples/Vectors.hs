{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
module Vectors where

data Count = Z | S Count

type family Plus m n where
  Plus Z n = n
  Plus (S m) n = S (Plus m n)

data Vector n a where
  Nil :: Vector Z a
  Cons :: a -> Vector n a -> Vector (S n) a

-- Swap `m` and `n` in the result to see a stuck call.
append :: Vector m a -> Vector n a -> Vector (Plus m n) a
append Nil ys = ys
append (Cons x xs) ys = Cons x (append xs ys)
