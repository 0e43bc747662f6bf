-- A contradictory given can be passed on.
module Contradiction where

type family Always a where
  Always a = True

class Always a ~ answer => Answers a answer

instance Always a ~ False => Answers a False
