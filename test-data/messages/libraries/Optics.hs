-- Optics as functions over a functor.
module Optics where

import Data.Functor.Const
import Data.Functor.Contravariant
import Data.Functor.Identity

type Lens' s a = forall f. Functor f => (a -> f a) -> s -> f s
type Traversal' s a = forall f. Applicative f => (a -> f a) -> s -> f s
type Getter s a = forall f. (Contravariant f, Functor f) => (a -> f a) -> s -> f s
type Getting r s a = (a -> Const r a) -> s -> Const r s
type Setting s a = (a -> Identity a) -> s -> Identity s

view :: Getting a s a -> s -> a
view optic = getConst . optic Const

set :: Setting s a -> a -> s -> s
set optic value = runIdentity . optic (const (Identity value))

data User = User String [Int]

name :: Lens' User String
name f (User n xs) = fmap (`User` xs) (f n)

scores :: Traversal' User Int
scores f (User n xs) = User n <$> traverse f xs

initial :: Getter User Char
initial f (User n _) = phantom (f (head n))
