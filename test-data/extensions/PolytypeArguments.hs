-- run: check --strict --format short
{-# LANGUAGE ImpredicativeTypes, TypeFamilies #-}
module PolytypeArguments where

type family Same a where Same a = a
type Many a = [a]

ofFamily :: Same (forall a. a -> a) -> ()
ofFamily _ = ()

guarded :: Many (Maybe (forall a. a -> a))
guarded = []

bare :: Many (forall a. a -> a)
bare = []
