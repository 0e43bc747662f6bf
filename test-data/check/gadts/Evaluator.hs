module Evaluator where

data Term a where
  Literal :: a -> Term a
  IsZero :: Term Int -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
  First :: Term (a, b) -> Term a

evaluate :: Term a -> a
evaluate (Literal x) = x
evaluate (IsZero n) = evaluate n == 0
evaluate (If test yes no) = evaluate (if evaluate test then yes else no)
evaluate (First pair) = fst (evaluate pair)
