-- run: check --format short
{-# OPTIONS_GHC -fdefer-type-errors #-}
module DeferredKind where

import Data.Proxy

-- The two arguments of `Proxy` have different kinds, and no failure can stand in for that.
wrong :: Proxy Maybe
wrong = Proxy :: Proxy Int
