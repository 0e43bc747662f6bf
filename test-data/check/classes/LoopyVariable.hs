-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE UndecidableInstances, UndecidableSuperClasses, QuantifiedConstraints, AllowAmbiguousTypes #-}
module LoopyVariable where

class c => Wrapped c
instance c => Wrapped c

unwrap :: forall c. (Wrapped c => c) => ()
unwrap = ()

anything :: forall c. ()
anything = unwrap @c
