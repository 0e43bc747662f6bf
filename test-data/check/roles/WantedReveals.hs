-- One wanted shows another the constructor whose role fixes an ambiguous variable.
{-# LANGUAGE AllowAmbiguousTypes, RoleAnnotations #-}
module WantedReveals where

import Data.Coerce

type role Key nominal
data Key a = Key
type family Index a

needs :: forall known hidden. (Index hidden ~ Key hidden, Coercible (Key known) (Index hidden)) => Int
needs = 0

supplies :: forall a. Index a ~ Key a => Int
supplies = needs @a
