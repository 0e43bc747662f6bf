-- The fixed limit on unwrapping is reported as that limit.
{-# LANGUAGE UndecidableInstances #-}
module ManyNewtypes where
import Data.Coerce
import GHC.TypeLits

type family Inner n where
  Inner 0 = Char
  Inner n = Layer (n - 1)
newtype Layer (n :: Nat) = Layer (Inner n)

shallow :: Layer 400 -> Char
shallow = coerce

deep :: Layer 600 -> Char
deep = coerce
