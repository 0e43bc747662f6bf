-- A constraint on more than a variable needs `FlexibleContexts`.
-- run: check --strict
{-# LANGUAGE Haskell2010, UndecidableInstances #-}
module BadContexts where

listed :: Show [a] => a -> String
listed x = show [x]

applied :: Show (f a) => f a -> String
applied = show

class Eq (Maybe a) => Optional a

data Box a = Box a
instance Eq [a] => Eq (Box a)

class Sized a where size :: a -> Int

measure x = size [x]
