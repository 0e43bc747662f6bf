module Data where

import Data.Kind

data family Table key :: Type -> Type
data instance Table Bool v = Two { no :: v, yes :: v } deriving (Show, Functor)
newtype instance Table (a, b) v = Nested (Table a (Table b v))
data instance Table [a] v where
  Only :: v -> Table [()] v

corner :: Table (Bool, Bool) v -> v
corner (Nested table) = yes (no table)

only :: Table [a] v -> a
only (Only _) = ()
