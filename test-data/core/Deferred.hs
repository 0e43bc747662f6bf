-- run: check --format short
-- run: core --format short
{-# OPTIONS_GHC -fdefer-type-errors #-}
module Deferred where

wrong :: Char
wrong = True

unshown :: a -> String
unshown = show

unfinished :: Char -> Bool
unfinished c = absent c _
