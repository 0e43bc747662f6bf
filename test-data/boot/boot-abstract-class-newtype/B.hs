-- run: check --format short
{-# LANGUAGE GADTs, DerivingVia, UndecidableInstances #-}
module B where
import {-# SOURCE #-} A
newtype U = U Int deriving newtype (C Int)
