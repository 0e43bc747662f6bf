{-# LANGUAGE QuantifiedConstraints #-}
module QuantifiedChoices where

-- Both givens conclude `Eq (f b)`. The one that asks for less is used.
same :: (forall a. Eq a => Eq (f a), forall a. Ord a => Ord (f a), Eq b) => f b -> Bool
same x = x == x

-- A quantified equality proves itself, so this is not ambiguous.
ignore :: (forall a. f a ~ g a) => f Int -> g Int -> ()
ignore _ _ = ()
