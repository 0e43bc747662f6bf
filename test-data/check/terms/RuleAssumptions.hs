-- A rule may assume what its left side needs, even if an instance would refute that.
{-# LANGUAGE NoPolyKinds #-}
module RuleAssumptions where

type family Item c
class Indexed i p
instance i ~ j => Indexed i (Keyed j)
data Keyed j = Keyed

general :: Indexed Int p => p
general = undefined

joined :: Item c -> c -> Item c
joined x _ = x

{-# RULES "keyed" general = Keyed :: Keyed Bool #-}
{-# RULES "joined" forall x. joined x = const (x ++ []) #-}
