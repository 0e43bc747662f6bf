-- run: check --format short
module BadSharedVariables where

import Data.Type.Equality

class Tagged a where
  type First (a :: k)
  type Second (a :: k)

data Never = (Int ~~ Maybe) => Never
