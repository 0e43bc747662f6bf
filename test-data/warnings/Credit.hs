-- run: check --strict --format short -w -Wunused-imports -Wduplicate-exports -Wunused-top-binds -Wredundant-constraints -Winaccessible-code
{-# LANGUAGE DefaultSignatures, PatternSynonyms, TypeFamilies, UndecidableInstances #-}
module Credit (code, module Data.Bool, bool, Coin (.., Heads), Sized (..), Whole, Never) where

import Data.Bool
-- An unqualified import is credited before a qualified one, even with a list.
import Data.Char as Char (ord)
import qualified Data.Char as Char

code :: Int
code = Char.ord 'a'

data Coin = Heads | Tails

-- Its own equations do not use it.
type family Idle a where
  Idle Int = Bool

class Sized a where
  size :: a -> Int
  default size :: (Show a, Eq a) => a -> Int
  size = length . show

  isWhole :: a -> Bool
  default isWhole :: Whole a => a -> Bool
  isWhole _ = True

class Sized a => Whole a

-- Only a match is called inaccessible.
class Never a
instance Int ~ Bool => Never Int
