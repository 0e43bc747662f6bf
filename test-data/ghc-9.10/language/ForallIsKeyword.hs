-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module ForallIsKeyword where

forall :: [a] -> (a -> Bool) -> Bool
forall = flip all
