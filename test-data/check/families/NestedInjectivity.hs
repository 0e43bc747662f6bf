-- What injectivity implies is improved in its turn.
{-# LANGUAGE UndecidableInstances #-}
module NestedInjectivity where

type family Dual a = r | r -> a

twice :: Dual (Dual a) -> Dual [Dual b] -> ()
twice _ _ = ()
