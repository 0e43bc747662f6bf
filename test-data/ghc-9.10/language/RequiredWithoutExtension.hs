-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module RequiredWithoutExtension where

keep :: forall a -> a -> a
keep = undefined
