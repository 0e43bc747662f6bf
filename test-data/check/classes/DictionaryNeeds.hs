-- An instance whose context needs `WithDict`, for `WithDictUnmentioned`.
{-# LANGUAGE UndecidableInstances #-}
module DictionaryNeeds (Limit (..), Supplied (..), Supply (..)) where

import GHC.Exts

class Limit where limit :: Int
class Supplied a where supplied :: a -> Int

data Supply c = Supply

instance WithDict c Int => Supplied (Supply c) where
  supplied _ = withDict @c (1 :: Int) 2
