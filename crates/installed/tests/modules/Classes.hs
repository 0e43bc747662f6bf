{-# LANGUAGE DataKinds, DefaultSignatures, FunctionalDependencies, TypeData #-}
{-# LANGUAGE TypeFamilyDependencies, UndecidableInstances, AllowAmbiguousTypes #-}
module Classes where

import Data.Kind
import Data.Proxy

class Eq e => Container f e | f -> e where
  type Index x f :: Type
  type Index x f = Maybe x
  size :: f -> Int
  default size :: Show f => f -> Int
  size = length . show

instance {-# OVERLAPPABLE #-} Eq a => Container [a] a where
  type Index x [a] = Int
  size = length

instance Show (a -> b) where show _ = ""

type family Flip a = r | r -> a where
  Flip True = False
  Flip False = True

type family Kind a where Kind Int = Bool
type Cast :: Kind Int
type Cast = True

type Literals = Proxy '(1, "a", 'b')

type data Colour = Red | Mix Colour
