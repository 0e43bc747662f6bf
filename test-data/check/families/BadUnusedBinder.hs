module BadUnusedBinder where

type family First p
type instance forall a b. First [a] = a
