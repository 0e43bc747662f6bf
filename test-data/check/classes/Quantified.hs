{-# LANGUAGE QuantifiedConstraints, UndecidableInstances #-}
module Quantified where

import Data.Proxy

data Rose f a = Rose a (f (Rose f a))
instance (Eq a, forall b. Eq b => Eq (f b)) => Eq (Rose f a) where
  Rose a as == Rose b bs = a == b && as == bs

same = Rose 'a' [] == Rose 'b' []

type family Key a
class Show (Key a) => Keyed a

key :: (forall a. Keyed a) => Proxy b -> Key b -> String
key _ = show
