{-# LANGUAGE RebindableSyntax, OverloadedStrings, OverloadedLists, OverloadedLabels #-}
{-# LANGUAGE PatternSynonyms, AllowAmbiguousTypes #-}
-- run: check
-- run: types
module Rebound where

import Prelude (Bool (..), Char, Int, Integer, Maybe (..), Rational, String)

data Count = Count Integer | Negated Count
newtype Step before after a = Step (before -> (a, after))

fromInteger = Count
negate = Negated
fromString (text :: String) = Just text
fromListN (count :: Int) (items :: [a]) = (count, items)
fromLabel :: forall name. Char
fromLabel = '#'
(==) :: Count -> Count -> Bool
_ == _ = True
ifThenElse (_ :: Count) yes no = (yes, no)

Step first >>= next = Step (\s -> case first s of (a, t) -> case next a of Step second -> second t)
first >> second = first >>= \_ -> second
fail (_ :: Maybe String) = stuck where stuck = stuck
put new = Step (\old -> (old, new))

pattern MinusOne = -1

values = (if -1 then "yes" else ['n', 'o'], #label, MinusOne)

changes = do
  put 'x'
  let state = Just 0
  old <- put state
  Just 0 <- put old
  put True
