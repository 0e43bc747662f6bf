-- run: types
-- A printed signature has a kind only where its type would not imply it.
module Printed where

import Data.Kind (Type)
import Data.Proxy

type family Element c
type instance Element [a] = a

plain f x = fmap f (pure x)

flags = let go :: Proxy (a :: Bool) -> (); go _ = () in go

reduced x = (x :: Element [Int])

written :: forall {k} (f :: k -> Type) a. Proxy f -> Proxy (f a)
written _ = Proxy
