-- run: check --strict --format short
{-# LANGUAGE Haskell2010 #-}
module B where
import A
