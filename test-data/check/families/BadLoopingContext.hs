{-# LANGUAGE UndecidableInstances #-}
module BadLoopingContext where

type family Forever a where
  Forever a = Forever a

data Stuck = Forever Int ~ Bool => Stuck
