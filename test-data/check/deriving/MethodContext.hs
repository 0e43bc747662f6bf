{-# LANGUAGE UndecidableInstances #-}
-- The context `Keyed a` is inferred although the method assumes an equality.
module MethodContext where

class Keyed a where
  type Key a
  key :: Key a ~ Int => a -> Key a

newtype Tagged a = Tagged a deriving Keyed
