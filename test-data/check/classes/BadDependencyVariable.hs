-- The misspelt dependency is dropped, so the instances do not conflict.
module BadDependencyVariable where

class Holds c e | cc -> e

instance Holds String Char
instance Holds [Int] Int
