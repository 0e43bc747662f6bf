-- run: check --format short
{-# OPTIONS_GHC -fdefer-out-of-scope-variables #-}
{-# LANGUAGE NamedFieldPuns, NoFieldSelectors, QualifiedDo, TemplateHaskellQuotes #-}
module DeferredNames (absent) where

data Box = Box { size :: Int }

-- A name that is a whole expression is deferred.
constructor = Crate
qualified = Shelf.height
operator = 'a' :+: 'b'
pun = Box { size }

-- No other is.
record = Crate {}
matched Crate = ()
typeName = Int
quoted = 'height
block = Shelf.do { "a"; "b" }
{-# SPECIALISE width :: Int #-}
