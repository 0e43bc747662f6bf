module BadTermination where

type family Peel a
type instance Peel [a] = Peel (Maybe a)
type instance Peel (Either [a] Int) = Peel (a, a)
