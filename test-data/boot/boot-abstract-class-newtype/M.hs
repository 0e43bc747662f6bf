-- run: check --format short
-- B newtype-derives a class that is abstract in the boot file, so its real superclass `Int ~ U` is
-- never proved.
{-# LANGUAGE GADTs, DerivingVia, UndecidableInstances #-}
module M where
import A
