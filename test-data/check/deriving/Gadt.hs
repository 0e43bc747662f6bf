module Gadt where

data Value a where
  Number :: Int -> Value Int
  Pair :: Value a -> Value b -> Value (a, b)
deriving instance Show (Value a)
deriving instance Eq (Value a)

data Unit a where
  Unit :: Unit ()
deriving instance Read (Unit ())
