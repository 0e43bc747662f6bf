-- A variable that a synonym drops still counts for the coverage condition.
{-# LANGUAGE FunctionalDependencies #-}
module CoverageThroughSynonym where

class Keyed key table | table -> key

data Table value
type TableBy key value = Table value

instance Keyed key (TableBy key value)
