{-# LANGUAGE NoStarIsType #-}
module Arithmetic where

import Data.Proxy
import Data.Type.Equality
import GHC.TypeLits

sums :: 2 + 3 * 4 - Div 7 2 + 2 ^ 10 :~: 1035
sums = Refl

orders :: '(CmpNat 1 2, CmpSymbol "b" "a", 3 <=? 3) :~: '(LT, GT, True)
orders = Refl

texts :: ConsSymbol 'a' (AppendSymbol "b" "c") :~: "abc"
texts = Refl

shrink :: Proxy (n + 1) -> Proxy n
shrink _ = Proxy

four :: Integer
four = natVal (shrink (Proxy @5))
