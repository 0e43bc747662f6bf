-- An action of `IO` is used in a stack.
module LiftIOMissing where

import Stacks

tick :: StateT Int IO ()
tick = do
  n <- get
  print n
  put (n + 1)
