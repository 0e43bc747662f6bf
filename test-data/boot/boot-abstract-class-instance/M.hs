-- run: check --format short
-- B gives an instance to a class that is abstract in the boot file, so its real superclass `Int ~
-- Bool` is never proved.
{-# LANGUAGE GADTs #-}
module M where
import A
