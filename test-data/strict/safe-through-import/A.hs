-- run: check --strict --format short
{-# LANGUAGE Haskell2010, DeriveGeneric #-}
module A where
import GHC.Generics
data T = T
instance Generic T
