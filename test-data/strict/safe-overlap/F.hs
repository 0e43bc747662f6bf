-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe, FlexibleInstances, MultiParamTypeClasses, FlexibleContexts #-}
module F where
class C a where m :: a -> Int
instance C [a] where m _ = 0
