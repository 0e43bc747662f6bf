{-# LANGUAGE IncoherentInstances #-}
-- The instance is taken although the given might come to match.
module Incoherent where

class Size a where
  size :: a -> Int

instance Size [a] where
  size = length

none :: Size [Int] => Int
none = size []
