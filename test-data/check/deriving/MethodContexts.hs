-- run: check --strict --format short
{-# LANGUAGE GADTs #-}
module MethodContexts where

class Labelled t where
  label :: Show b => b -> t -> t
  make :: (b ~ Int) => b -> t

class Unique t where
  unique :: Eq t => [t] -> [t]

instance Labelled Int
instance Unique Int

newtype Age = Age Int deriving (Labelled)

deriving instance Unique Age
