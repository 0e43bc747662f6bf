-- run: check --format short
module Exports (absent, Shape (Dot, Line), module Data.List, Exports.lookup, Prelude.lookup) where

import Data.Either (Either (Middle), lefs)

data Shape = Dot
lookup = Dot
