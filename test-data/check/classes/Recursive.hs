{-# LANGUAGE UndecidableInstances #-}
module Recursive where

newtype Knot f = Knot (f (Knot f))
instance Eq (f (Knot f)) => Eq (Knot f) where
  Knot a == Knot b = a == b

same = Knot [] == Knot []
