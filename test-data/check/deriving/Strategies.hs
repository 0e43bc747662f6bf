{-# LANGUAGE DeriveAnyClass, DerivingVia #-}
module Strategies where

import Data.Monoid

class Label a where
  label :: a -> String
  default label :: Show a => a -> String
  label = show

newtype Score = Score Int
  deriving stock Show
  deriving newtype (Eq, Num)
  deriving anyclass Label
  deriving (Semigroup, Monoid) via Sum Int
