-- run: check --ghc-version 9.10 --format short
{-# LANGUAGE MagicHash, TypeData, TypeFamilies #-}
module NoTag where

import Data.Functor.Sum (Sum (InL))
import GHC.Exts

newtype Flag = Flag Bool

data family Store a
newtype instance Store Int = Counted Bool

ofNewtype :: Flag -> Int#
ofNewtype x = dataToTag# x

ofNewtypeInstance :: Store Int -> Int#
ofNewtypeInstance x = dataToTag# x

ofFunction :: (a -> a) -> Int#
ofFunction x = dataToTag# x

ofVariable :: a -> Int#
ofVariable x = dataToTag# x

ofPrimitive :: ByteArray# -> Int#
ofPrimitive x = dataToTag# x

ofHiddenConstructor :: Sum [] [] a -> Int#
ofHiddenConstructor x = dataToTag# x

type data Universe = Small

ofTypeData :: Universe -> Int#
ofTypeData x = dataToTag# x

-- Syntax does not bring a constructor into scope.
ofPair :: (a, a) -> Int#
ofPair x = dataToTag# x
