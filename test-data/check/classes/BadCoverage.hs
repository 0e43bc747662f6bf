module BadCoverage where

class Holds c e | c -> e
instance Holds [a] b
