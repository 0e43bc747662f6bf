{-# LANGUAGE UndecidableSuperClasses #-}
module SuperclassEquality where

class (Dual (Dual a) ~ a, Protocol (Dual a)) => Protocol a where
  type Dual a
  flipped :: a -> Dual a

back :: Protocol a => a -> a
back = flipped . flipped
