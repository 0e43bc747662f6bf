{-# LANGUAGE PatternSynonyms #-}
module BadOneWay where

pattern First x <- x : _

wrong = First 'a'
