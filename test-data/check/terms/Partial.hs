{-# LANGUAGE PartialTypeSignatures #-}
module Partial where

-- run: types
equal :: _ => a -> a -> _
equal x y = x == y

shown = (show :: _ => a -> String) 'a'
