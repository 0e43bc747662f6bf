-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE ExplicitNamespaces #-}
module Namespaces where

type a <+> b = Either a b

(<+>) :: Int -> [Int] -> [Int]
(<+>) = (:)

infixl 5 type <+>
infixr 5 data <+>

first :: Int <+> Bool <+> Char
first = Left (Left 1)

numbers :: [Int]
numbers = 1 <+> 2 <+> []

data Box = Box
{-# DEPRECATED data Box "the type stays" #-}
