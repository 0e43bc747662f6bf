{-# LANGUAGE CPP, DuplicateRecordFields, MagicHash, NoFieldSelectors, RequiredTypeArguments #-}
{-# LANGUAGE UnboxedSums, UnboxedTuples #-}
module Newer (Cat (..), Dog (..), Shape (..), QuasiQuoter (quoteExp), module Newer) where

import Data.Coerce (coerce)
import Language.Haskell.TH.Quote
import Shapes

#include "newer.h"

data Cat = Cat {name :: String}
data Dog = Puppy | Dog {name :: Int, (%%) :: Bool}
infixl 3 %%

instance {-# WARNING in "x-pets" ["a cat", "prints badly"] #-} Show Cat where
  show _ = SOUND

instance {-# DEPRECATED "compare names" #-} Eq Cat where
  _ == _ = True

instance Eq Dog where
  _ == _ = False

type Five = (,,,,)
type Three a b c = (# a | b | c #)

newtype Age = Age Int
newtype Measure = Measure (forall a. [a] -> Int)
newtype Aged = Aged (forall a. [a] -> Age)

-- Its code has a coercion between two `forall`s.
aged :: Measure -> Aged
aged = coerce

sized :: forall a -> Int
sized _ = 1
