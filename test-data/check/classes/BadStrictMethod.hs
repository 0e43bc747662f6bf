module BadStrictMethod where

class Zero a where
  zero :: a

instance Zero Int where
  !zero = 0
