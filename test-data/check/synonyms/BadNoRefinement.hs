{-# LANGUAGE PatternSynonyms #-}
module BadNoRefinement where

data Typed a where
  Number :: Typed Int

pattern Counted :: Typed Int
pattern Counted = Number

zero :: Typed a -> Int
zero Counted = 0
