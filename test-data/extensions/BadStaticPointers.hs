-- run: check --format short
{-# LANGUAGE StaticPointers #-}
module BadStaticPointers where

import Data.Typeable
import GHC.StaticPtr

given :: (Typeable a, Show a) => StaticPtr (a -> String)
given = static show

indirect :: Int -> StaticPtr Int
indirect n = static next where next = n + 1

untypeable :: StaticPtr (a -> a)
untypeable = static id
