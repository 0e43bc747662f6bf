-- run: check --format short
-- The argument is a family call that a given reduces, so GHC solves it from the given and never
-- improves by the instance.
{-# LANGUAGE FunctionalDependencies, TypeFamilies #-}
module GivenImprovesBeforeInstance where

class Handles result handler input | result input -> handler, handler result -> input where
  handle :: handler -> input -> result

instance Handles result (input -> result) input where
  handle = id

type family Entry table

entry :: table -> Entry table
entry = undefined

run :: (Handles result handler input, Entry table ~ handler) => table -> input -> result
run table = handle (entry table)
