{-# LANGUAGE DataKinds, GADTs, LambdaCase, MultiWayIf, PatternSynonyms, TypeFamilies, ViewPatterns #-}
{-# OPTIONS_GHC -Wincomplete-patterns -Wincomplete-uni-patterns -Wno-inaccessible-code #-}
module Coverage where

import Data.Void (Void)
import GHC.TypeLits (ErrorMessage (Text), TypeError)
import Data.Kind (Constraint); import GHC.Generics (V1)

data Size = Zero | More Size
data Row n a where
  End :: Row 'Zero a
  Cell :: a -> Row n a -> Row ('More n) a

-- Complete: the lengths agree.
pairs :: Row n a -> Row n b -> Row n (a, b)
pairs End End = End
pairs (Cell a as) (Cell b bs) = Cell (a, b) (pairs as bs)

-- Incomplete: they need not.
shorter :: Row n a -> Row m a -> Bool
shorter End End = False
shorter (Cell _ _) (Cell _ _) = False

-- Complete only where the field is strict.
data Strictly = Strictly !Void | Fine
data Lazily = Lazily Void | Well
strictly :: Strictly -> ()
strictly Fine = ()
lazily :: Lazily -> ()
lazily Well = ()

newtype Never = Never Void
never :: Never -> a
never x = case x of {}

always :: Bool -> a
always = \case {}

-- The outer match leaves only `Just`.
nested :: Maybe Int -> Int
nested Nothing = 0
nested m = case m of
  Just n -> n
  Nothing -> 1

guards :: Int -> Int
guards n
  | even n = 0
  | even n = 1
  | n > 9 = 2

choice :: Bool -> Int
choice b = if | b -> 1
              | otherwise -> 2
              | True -> 3

views :: [a] -> Int
views (reverse -> []) = 0
views (reverse -> _ : _) = 1

literals :: Int -> String -> Int
literals 0x10 "a" = 0
literals 16 ['a'] = 1

pattern Off, On :: Int
pattern Off = 0
pattern On <- ((/= 0) -> True)
{-# COMPLETE Off, On #-}

switch, half :: Int -> Bool
switch Off = False
switch On = True
half Off = False

type family NotBool a :: Constraint where
  NotBool Bool = TypeError ('Text "no")
  NotBool a = ()
data Checked a where
  Plain :: Checked a
  Special :: NotBool a => Checked a

-- Complete: the other constructor's context is a custom error.
checked :: Checked Bool -> ()
checked Plain = ()

single :: Either a b -> a
single = \(Left a) -> a

none :: V1 p -> a
none x = case x of {}
