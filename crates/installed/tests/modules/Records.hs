{-# LANGUAGE DatatypeContexts, GADTs, LinearTypes, PatternSynonyms #-}
{-# LANGUAGE TypeFamilies, UnboxedSums, UnboxedTuples #-}
module Records (module Records, Box (.., Square)) where

import Data.Kind

data Box = Box {width :: {-# UNPACK #-} !Int, height :: Int} | Line {width :: Int}
infixl 3 `height`
data Hidden = forall a. Hidden {secret :: a}
data Eq a => Set a b = One a | Other b

data Shape a b where
  Many :: forall y x. Show y => x -> y %1 -> Shape [x] y

infixr 5 :+
data Chain a = a :+ a

pattern Square :: Int -> Box
pattern Square side <- Box side _

data family Slot (a :: k) :: Type -> Type
newtype instance Slot Maybe b = Slot {content :: Maybe b}

unboxed :: (# Int | (# #) #) -> (# Int, () #)
unboxed _ = (# 1, () #)
