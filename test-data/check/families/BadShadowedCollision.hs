-- `Wrap Char Maybe` takes the first equation, but `Wrap Char b` still collides with it.
module BadShadowedCollision where

type family Wrap a f = r | r -> a f where
  Wrap a Maybe = Maybe a
  Wrap Char f = f Bool
