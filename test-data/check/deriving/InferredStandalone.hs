{-# LANGUAGE PartialTypeSignatures #-}
module InferredStandalone where

data Pair a b = Pair a b

deriving instance _ => Eq (Pair a b)

same = Pair 'a' () == Pair 'b' ()
