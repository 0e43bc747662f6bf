-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE DuplicateRecordFields #-}
module Updates where

data Shape = Circle {size :: Int} | Label {text :: String}
data Note = Note {size :: Int, text :: String}

-- Only `Note` has a constructor with both fields.
clear note = note {size = 0, text = ""}
