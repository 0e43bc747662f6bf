-- Existentials and constraint synonyms need their extensions.
-- run: check --strict
{-# LANGUAGE Haskell2010, ExplicitForAll #-}
module BadDeclarations where

data Some = forall a. Some a

data Shown a = Show a => Shown a

type Printable a = Show a

nested :: ((Eq a, Show a), Ord a) => a -> a
nested x = x
