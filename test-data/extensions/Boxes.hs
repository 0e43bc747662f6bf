-- The constructors of the types that literals have, and classes derived for unlifted fields.
{-# LANGUAGE MagicHash #-}
module Boxes where

import GHC.Exts
import GHC.Real (Ratio (..))

next :: Char -> Char
next (C# c) = C# (chr# (ord# c +# 1#))

half :: Rational
half = 1 :% 2

data Point = Point Int# Double# deriving (Eq, Ord, Show)

data Side = Near | Far

side :: Int# -> Side
side n = tagToEnum# n
