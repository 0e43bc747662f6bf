-- Each use of a given asks for two more quantified constraints, so the search must be cut short.
-- run: check --format short --fuel 100000
{-# LANGUAGE QuantifiedConstraints, UndecidableInstances, AllowAmbiguousTypes #-}
module BadBranchingSearch where

class Goal a
class Step a

need :: Goal Int => ()
need = ()

search :: (forall a. (Step a => Goal [a], Step a => Goal (Maybe a)) => Goal a) => ()
search = need
