-- A `forall` inside a type needs `RankNTypes`.
-- run: check --strict
{-# LANGUAGE Haskell2010, ExplicitForAll #-}
module BadRanks where

both :: (forall a. a -> a) -> (Int, Bool)
both f = (f 1, f True)

late :: Int -> forall a. a -> a
late _ x = x

type Any = forall a. a

data Holder = Holder (forall a. a -> a)

outermost :: forall a. Show a => forall b. a -> b -> String
outermost x _ = show x
