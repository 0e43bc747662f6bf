-- Within a rule, a type may have `forall` with no extension.
-- run: check --strict
{-# LANGUAGE Haskell2010 #-}
module ForallInRule where

import GHC.Exts (build)

count :: [a] -> Int
count = length
{-# NOINLINE count #-}

{-# RULES "count" forall (g :: forall b. (a -> b -> b) -> b -> b). count (build g) = g (const succ) 0 #-}
