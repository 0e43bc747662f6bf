{-# LANGUAGE DataKinds, DuplicateRecordFields, GADTs, ImplicitParams, MagicHash, TypeData #-}
{-# LANGUAGE TypeFamilyDependencies, UnboxedSums, UnboxedTuples #-}
module Kinds where

import Data.Kind (Type)
import GHC.Exts (Int#)
import Shapes

type family Equal a b where
  Equal a a = 'True
  Equal a b = 'False

type family Boxed a = r | r -> a
type instance Boxed Int = [Int]

data family Table a
newtype instance Table Shape = Shapes {rows :: [Shape]}

type data Colour = Red

type family Sort a where
  Sort Int = Type

type Sorted :: Sort Int -> Type
data Sorted a

type Cast = Sorted Bool
type Big = 18446744073709551617
type Odd = "\955\0\55296"
type Letter = 'x'

choose :: (?limit :: Int) => (# Int# | () | (# Int, Bool #) #) -> Int
choose _ = ?limit

instance Show Shape where
  show _ = "shape"
