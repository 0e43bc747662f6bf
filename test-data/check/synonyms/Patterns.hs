{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Patterns where

pattern Zero :: (Eq a, Num a) => a
pattern Zero = 0

pattern Last x <- (reverse -> x : _)
  where Last x = [x]

pattern Point {x, y} = (x, y)

data Typed a where
  Number :: Typed Int

pattern Counted :: () => a ~ Int => Typed a
pattern Counted = Number

start :: Typed a -> [Int] -> a
start Counted (Last Zero) = x (Point 'a' 'b') { x = 1 }
