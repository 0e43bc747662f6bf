module BadContravariant where

data Test a = Test (a -> Bool) deriving Functor
