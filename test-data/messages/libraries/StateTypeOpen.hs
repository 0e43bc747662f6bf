-- The signature lacks an effect, whose state only the monad could determine.
module StateTypeOpen where

import Stacks

bump :: Monad m => m ()
bump = do
  n <- get
  put (n + 1)
