{-# LANGUAGE QuantifiedConstraints #-}
module BadSynonymContext where

import Data.Kind

class Pretty a
type PrettyList a = Pretty a => Pretty [a] :: Constraint

instance PrettyList a
