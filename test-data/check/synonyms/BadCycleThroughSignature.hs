{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module BadCycleThroughSignature where

pattern Small :: Int
pattern Small <- (isSmall -> True)

isSmall :: Int -> Bool
isSmall Small = True
isSmall _ = False
