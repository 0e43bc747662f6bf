{-# LANGUAGE CApiFFI, DefaultSignatures, FunctionalDependencies, GADTs, LinearTypes #-}
{-# LANGUAGE PatternSynonyms, RoleAnnotations, Trustworthy, TypeFamilies, ViewPatterns #-}
module Shapes (Shape (..), Tagged, Expr (..), Store (..), pattern Dot, pattern Round, size, area, (<+>)) where

data {-# CTYPE "shape.h" "shape" #-} Shape = Circle {radius :: {-# UNPACK #-} !Double} | Double :*: Double

type role Tagged nominal representational
newtype Tagged tag a = Tagged a

data Expr a where
  Number :: Int -> Expr Int
  Shown :: Show b => b %1 -> Expr String

class Eq k => Store k v | k -> v where
  type Key k
  type Key k = Int
  fetch, peek :: k -> v
  describe :: k -> String
  default describe :: Show k => k -> String
  describe = show
  fetch = peek
  peek = fetch
  {-# MINIMAL fetch | peek #-}

instance {-# OVERLAPPABLE #-} (Eq a, Show a) => Store [a] a where
  fetch = foldr1 const

pattern Dot :: Shape
pattern Dot = Circle 0

pattern Round :: Double -> Shape
pattern Round {size} <- (area -> size)
{-# COMPLETE Round #-}

area :: Shape -> Double
area (Circle r) = pi * r * r
area (w :*: h) = w * h

infixr 5 <+>
(<+>) :: Shape -> Shape -> (Shape, Shape)
a <+> b = (a, b)
