{-# LANGUAGE UndecidableInstances #-}
module Injective where

type family Boxed a = box | box -> a
type instance Boxed Int = Bool
type instance Boxed [a] = Maybe (Boxed a)

keep :: Boxed a -> Boxed a
keep x = x

kept = keep (Just True)
