-- run: check --strict --format short
-- A module with a pure foreign import is not inferred safe, so a Safe module cannot import it.
{-# LANGUAGE Haskell2010, Safe #-}
module M where
import A
