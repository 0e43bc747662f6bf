module BadConsistency where

class Holds c e | c -> e
instance Holds Bool Int
instance Holds Bool Char
