-- run: check --strict --format short
{-# LANGUAGE LinearTypes #-}
module Sections where

data Stamped a = a :@ Int

fresh :: a %1 -> Stamped a
fresh = (:@ 0)

stamping :: a %1 -> Int %1 -> Stamped a
stamping x = (x :@)

withLogger :: ((forall a. Show a => a -> IO ()) -> IO r) -> IO r
withLogger = ($ print)

both :: (forall a. a -> a) -> (Int, Bool)
both f = (f 1, f True)

applied :: (forall a. a -> a) -> (Int, Bool)
applied = (both $)

flipped :: ((forall a. a -> a) -> r) -> r
flipped = (`id` id)
