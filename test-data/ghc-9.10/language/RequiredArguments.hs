-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE RequiredTypeArguments, ExplicitNamespaces, DataKinds #-}
module RequiredArguments where

import Data.Proxy
import GHC.TypeLits

least :: forall a -> Bounded a => a
least t = minBound :: t

width :: forall n -> KnownNat n => Integer
width (type n) = natVal (Proxy @n)

data Unit = Unit

keep :: forall a -> a -> a
keep _ x = x

uses :: (Int, Integer, Unit, [Bool], (Char, Char))
uses = (least Int, width 5, keep (type Unit) Unit, keep (type [Bool]) [], keep (type (Char, Char)) ('a', 'b'))

higher :: (forall a -> a -> a) -> Char
higher f = f Char 'c'

passed :: Char
passed = higher keep
