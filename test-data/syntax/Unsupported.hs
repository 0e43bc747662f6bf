{-# LANGUAGE TemplateHaskell #-}
-- run: check --format short
-- A splice that has not been run leaves no verdict, and the rest is still checked.
module Unsupported where

wrong = not 'a'
spliced = $([| 1 |])
