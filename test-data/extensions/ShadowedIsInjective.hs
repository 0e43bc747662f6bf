-- run: check --strict --format short
{-# LANGUAGE TypeFamilyDependencies #-}
module ShadowedIsInjective where

-- The second equation never applies, so its result collides with nothing.
type family Same a = r | r -> a where
  Same a = a
  Same Int = Bool
