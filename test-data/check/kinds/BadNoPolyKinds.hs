{-# LANGUAGE NoPolyKinds #-}
module BadNoPolyKinds where

data Tagged tag = Tagged
tagged :: Tagged Maybe
tagged = Tagged
