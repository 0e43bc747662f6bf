{-# LANGUAGE TypeData #-}
module TypeData (Length (..), Vector (..), Zero) where

type data Length = Zero | More Length

data Vector (n :: Length) a where
  Zero :: Vector Zero a
  More :: a -> Vector n a -> Vector (More n) a
