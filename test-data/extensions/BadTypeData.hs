-- run: check --format short
{-# LANGUAGE TypeData #-}
module BadTypeData where

type data Colour = Red | Mixed { base :: Colour } | Dark !Colour deriving Eq

value = Red
