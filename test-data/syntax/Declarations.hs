{-# LANGUAGE DerivingVia, PatternSynonyms, RoleAnnotations #-}
module Declarations (Tree (..), Container (type Elem, first), pattern Leaf, module Data.Kind) where

import Data.Kind
import Data.List qualified as List hiding (sort)
import Data.Monoid (Sum (..))

type role Tree nominal
data Tree a = Tip | !(Tree a) :^ a | forall b. Show b => Tagged b
newtype Count = Count Int deriving stock Eq deriving Semigroup via Sum Int

type Expr :: Type -> Type
data Expr a where
  Zero, One :: Expr Int
  Pair :: { left :: Expr a, right :: Expr b } -> Expr (a, b)

type family (xs :: [k]) ++ (ys :: [k]) :: [k] where
  '[] ++ ys = ys
  (x ': xs) ++ ys = x : (xs ++ ys)

type family Code a = r | r -> a
data family Array e
newtype instance Array Bool = Bits Integer

class Eq c => Container c i | c -> i where
  type Elem c :: *
  first :: c -> i -> Elem c
  {-# MINIMAL first #-}

instance {-# OVERLAPPABLE #-} Eq e => Container [e] Int where
  type Elem [e] = e
  first = (List.!!)

deriving instance Show Count
default (Int)

pattern Leaf :: a -> Tree a
pattern Leaf a = Tip :^ a

foreign import ccall unsafe "sin" sine :: Double -> Double
