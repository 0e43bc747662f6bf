-- Methods, superclasses and associated families bound a class's roles, and one left out is nominal.
-- run: check --format short
{-# LANGUAGE RoleAnnotations, IncoherentInstances, TypeFamilies #-}
module BadClassRoles where

import Data.Coerce

type role Method phantom
class Method a where method :: a

type role Super representational
class Ord a => Super a

type role Family representational
class Family a where type Item a

type role Half representational _
class Half a b

newtype Age = Age Int
newtype Needing b = Needing (Half Int b => Int)

age :: Needing Int -> Needing Age
age = coerce
