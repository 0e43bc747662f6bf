-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE NoListTuplePuns, DataKinds #-}
module NoPunsMistakes where

pair :: (Int, Bool)
pair = undefined

list :: [Int]
list = undefined
