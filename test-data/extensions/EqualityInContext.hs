-- run: check --strict --format short
{-# LANGUAGE TypeFamilies #-}
module EqualityInContext where

type family F a

class C a

instance (F b ~ a) => C [a]
