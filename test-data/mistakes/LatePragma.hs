-- run: check --strict
module LatePragma where

{-# LANGUAGE LambdaCase #-}

first, second :: Bool -> Int
first = \case { True -> 1; False -> 0 }
second = \case { True -> 0; False -> 1 }
