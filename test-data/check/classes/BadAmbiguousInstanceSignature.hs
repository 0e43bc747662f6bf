{-# LANGUAGE AllowAmbiguousTypes #-}
module BadAmbiguousInstanceSignature where

class Sized a where
  size :: forall b. Show b => a

instance Sized Int where
  size :: forall b. Show b => Int
  size = 1
