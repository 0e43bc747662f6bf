-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE LinearTypes #-}
module LinearComprehension where

onlyIf :: Bool %1 -> [()]
onlyIf wanted = [() | wanted]

perhaps :: Bool -> a %1 -> [a]
perhaps wanted x = [x | wanted]
