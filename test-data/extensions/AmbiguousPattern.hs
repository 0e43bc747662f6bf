-- run: check --strict --format short
module AmbiguousPattern where

ignore (_ :: forall a. Eq a => Int) = ()
