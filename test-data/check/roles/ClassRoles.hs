-- An annotation weakens a class's roles, so that its dictionaries can be coerced.
{-# LANGUAGE RoleAnnotations, IncoherentInstances #-}
module ClassRoles where

import Data.Coerce

type role Sized representational nominal
class Sized a b where size :: a -> b -> Int

newtype Boxed a = Boxed a
newtype Needing a r = Needing (Sized a Bool => r)

box :: Needing a r -> Needing (Boxed a) r
box = coerce
