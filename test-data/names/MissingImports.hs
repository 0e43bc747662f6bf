-- run: check
module MissingImports where

import Data.List (sort)
import Data.Set qualified as Set

ordered = sortOn snd

table = Map.fromList

several = 'a' :| toAscList
