{-# LANGUAGE PartialTypeSignatures #-}
-- The ill-kinded context still reaches the solver as a given.
module BadPartialContext where

same :: Bool a => a -> _
same x = x == x
