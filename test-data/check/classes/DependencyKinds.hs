-- An instance improves a wanted only if the kinds of its variables match too.
{-# LANGUAGE UndecidableInstances #-}
module DependencyKinds where

import GHC.TypeLits

class Holds s a | s -> a where
  held :: p s -> a

instance KnownNat n => Holds n Integer where
  held = natVal

data Label a = Label

instance Holds (Label a) a where
  held = undefined

ignored :: Maybe (Label Char) -> Bool
ignored p = const True (held p)
