{-# OPTIONS_GHC -main-is MainIs.start #-}
-- run: check --format short
module MainIs where

start = 'a'
