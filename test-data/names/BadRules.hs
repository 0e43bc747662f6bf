module BadRules where

{-# RULES
"variable" forall f x. f x = x
"unused" forall x y. not x = y
"lambda" (\x -> x) = id
"good" forall x. not (not x) = x
  #-}

!_ = ()

class Joined a where
  infixl 5 +++

x +++ _ = x
