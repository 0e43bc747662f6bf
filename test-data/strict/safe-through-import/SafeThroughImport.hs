-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe #-}
module SafeThroughImport where

import B
