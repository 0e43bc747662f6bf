{-# LANGUAGE PatternSynonyms #-}
module BadUpdate where

pattern Point {across, down} <- (across, down)

moved = (0, 0) {across = 1}
