module BadExistentialFunctor where

data Mapped a = forall b. Mapped b (b -> a) deriving Functor
