-- run: check --format short -w -Wname-shadowing -Wpartial-fields
{-# LANGUAGE GADTs #-}
module Types where

data Term a where
  Number :: {value :: Int} -> Term Int
  Truth :: {truth :: Bool} -> Term Bool
  Negation :: Term Bool -> Term Bool

class Sized a where
  size :: a -> (forall a. [a] -> Int) -> Int

twice :: forall a. (a -> a) -> a -> a
twice f = f . same . f
  where
    same :: forall a. a -> a
    same x = x
