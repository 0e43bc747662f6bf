-- run: check --format short
{-# LANGUAGE RebindableSyntax #-}
module BadRebound where

import Prelude (Bool (..), Char, Int, Integer)

fromInteger :: Integer -> Char
fromInteger _ = 'n'

number :: Int
number = 1

choice = if True then 'a' else 'b'
