-- Two imports disagree on a family at functions.
-- run: check --format short
module BadBothForFunctions where

import ForFunctions ()
import ForFunctionsAgain ()
