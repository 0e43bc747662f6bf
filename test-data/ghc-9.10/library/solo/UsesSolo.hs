-- run: check --ghc-version 9.10
-- run: check --ghc-version 9.6 --format short
-- Only 9.6 takes `Solo` for syntax, which the export of a whole module leaves out.
module UsesSolo where

import Tuples

one :: Solo Int
one = MkSolo 1
