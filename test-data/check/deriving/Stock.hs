module Stock where

import Data.Data
import Data.Ix

data Suit = Clubs | Hearts deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix, Data)
data Tree f a = Leaf | Node a (f (Tree f a)) deriving (Functor, Foldable, Traversable)
data Apply f a = Apply (f a) deriving Eq
newtype Cont r a = Cont ((a -> r) -> r) deriving Functor

same = Apply [Clubs] == Apply [maxBound]
