-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE RequiredTypeArguments #-}
module RequiredArgumentMistakes where

keep :: forall a -> a -> a
keep _ x = x

returnsItsType :: forall a -> Int
returnsItsType t = t

wrongType :: Bool
wrongType = keep Int True

lambdaAsType :: Int
lambdaAsType = keep (\x -> x) 1

termAsType :: Int -> Int
termAsType n = keep n 1
