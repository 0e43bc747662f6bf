-- A value ends a `do` block.
module PureMissing where

import Stacks

next :: StateT Int IO Int
next = do
  n <- get
  length [n]
