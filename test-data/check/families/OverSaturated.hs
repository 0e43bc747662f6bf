module OverSaturated where

import Data.Kind
import Data.Proxy

type family Container a :: Type -> Type
type instance Container Int = Maybe

wrapped :: Container Int Char
wrapped = Just 'x'

element :: Container a b ~ f c => Proxy a -> f c -> Container a b -> b -> c
element _ _ _ x = x
