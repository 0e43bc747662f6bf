module BadSynonymArgument where

type Endo a = a -> a
wrong :: Endo (forall a. a)
wrong x = x
