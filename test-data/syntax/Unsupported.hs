{-# LANGUAGE Arrows, MagicHash, TemplateHaskell #-}
-- run: check --format short
-- An extension is unsupported where it is first used, and there is no verdict on the rest.
module Unsupported where

wrong = not 'a'
unboxed = 1#
again = 2#
spliced = $(pure 1)
