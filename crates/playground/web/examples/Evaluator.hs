{-# LANGUAGE GADTs #-}
module Evaluator (Term (..), evaluate) where

data Term a where
  Number :: Int -> Term Int
  IsZero :: Term Int -> Term Bool
  Choose :: Term Bool -> Term a -> Term a -> Term a

-- Matching a constructor tells what `a` is.
-- In the core, each use of that is a cast.
evaluate :: Term a -> a
evaluate (Number n) = n
evaluate (IsZero term) = evaluate term == 0
evaluate (Choose test yes no) =
  evaluate (if evaluate test then yes else no)
