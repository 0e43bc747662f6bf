{-# LANGUAGE PackageImports, Safe #-}
module Data.List where

import qualified "base" Data.List as Base

sorted :: String -> String
sorted = Base.sort
