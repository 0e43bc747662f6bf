-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module TypePatternsShadow where

inner :: forall a b. a -> Maybe b -> [b]
inner _ (Just @a x) = [x :: a]
inner _ Nothing = []
