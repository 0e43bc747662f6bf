-- An instance says nothing of a dependency at another kind.
{-# LANGUAGE UndecidableInstances #-}
module KindedDependency where

import Data.Proxy

class Describes s a | s -> a where
  describe :: Proxy s -> a

instance Describes (b :: Bool) String where
  describe _ = "a flag"

instance Describes Int Char where
  describe _ = 'i'

letter = describe (Proxy :: Proxy Int)
