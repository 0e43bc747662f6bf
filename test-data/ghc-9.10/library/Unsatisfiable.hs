-- run: check --ghc-version 9.10
{-# LANGUAGE DataKinds, DefaultSignatures, FunctionalDependencies, TypeFamilies #-}
-- A given `Unsatisfiable` proves anything, but only after defaulting.
module Unsatisfiable where

import Data.Coerce (coerce)
import GHC.TypeError

type Never = Unsatisfiable (Text "never")

sameFunction :: Never => (a -> a) -> Bool
sameFunction f = f == f

convert :: Never => a -> Maybe b
convert x = x

reinterpret :: Never => Int -> Bool
reinterpret = coerce

nested :: Never => Int
nested = local 'x'
  where
    local :: a -> Int
    local x = length (show x) + length (show 1)

otherMessage :: Never => Int
otherMessage = unsatisfiable

-- Its message is ambiguous.
anyMessage :: Unsatisfiable message => ()
anyMessage = ()

class Eq c => Container c e | c -> e where
  first :: c -> e
  size :: c -> Int
  default size :: Enum c => c -> Int
  size = fromEnum

-- It needs no superclass, no method, no coverage and no smaller context.
instance Unsatisfiable (Text "a function holds no " :<>: ShowType (a, a, e)) => Container (a -> b) e
