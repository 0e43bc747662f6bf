module BadDependencyOfGivens where

class Holds c e | c -> e

both :: (Holds c a, Holds c b) => c -> ()
both _ = ()
