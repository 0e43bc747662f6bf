{-# LANGUAGE MagicHash #-}
module ArityOfUnlifted where

import Arity
import Data.Type.Equality
import GHC.Exts

two :: Arity (Int# -> Bool -> Int) :~: More (More None)
two = Refl
