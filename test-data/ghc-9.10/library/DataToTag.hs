-- run: check --ghc-version 9.10
{-# LANGUAGE DataKinds, GADTs, MagicHash, TypeFamilies, UnliftedDatatypes #-}
module DataToTag where

import Data.Functor.Sum (Sum (..))
import Data.Void (Void)
import GHC.Exts
import GHC.Generics (URec (..))
import GHC.Tuple (Tuple2 (..))

data Shape a where
  Circle :: Shape Int
  Square :: a -> Shape a

type Strict :: UnliftedType
data Strict = Off | On

data family Store a
data instance Store [a] = Empty | Full a

tag :: DataToTag a => a -> Int
tag x = I# (dataToTag# x)

tags :: Void -> Sum [] Maybe a -> URec Int () -> [Int]
tags void either unboxed =
  [tag Circle, tag (Full 'x'), tag True, tag ((), ())]
    ++ [tag void, tag either, tag unboxed, I# (dataToTag# On)]

type Box :: forall (l :: Levity). TYPE (BoxedRep l) -> TYPE (BoxedRep l)
data Box a = Box Int

bothLevities :: Box Bool -> Box Strict -> Int
bothLevities lazy strict = I# (dataToTag# lazy +# dataToTag# strict)
