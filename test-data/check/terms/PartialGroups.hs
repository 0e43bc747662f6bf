-- run: types
{-# LANGUAGE PartialTypeSignatures #-}
module PartialGroups where

-- Without a context, the monomorphism restriction applies even to a function.
next :: _ -> _
next n = n + 1

ping, pong :: _ => a -> a
ping n = pong (n + 1)
pong n = ping n
