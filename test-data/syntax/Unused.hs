{-# LANGUAGE Arrows, MagicHash, TemplateHaskell #-}
-- An unsupported extension that is only switched on is harmless.
module Unused where

plain = id $ 'a'
