-- run: check --fuel 200000 --format short
{-# LANGUAGE UndecidableInstances #-}
-- Each link of the search leaves a larger constraint behind, with an unknown at its bottom.
module BadGrowingLeftovers where

class Left a
class Grow a where
  grow :: a -> ()

instance (Left a, Grow [Maybe a]) => Grow [a] where
  grow _ = ()

start :: ()
start = grow []
