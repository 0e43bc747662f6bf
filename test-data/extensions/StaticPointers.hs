{-# LANGUAGE StaticPointers #-}
module StaticPointers where

import Data.Typeable
import GHC.StaticPtr

same :: Typeable a => StaticPtr (a -> a)
same = static id

closed :: Int -> StaticPtr String
closed _ = static (show letter) where letter = 'x'
