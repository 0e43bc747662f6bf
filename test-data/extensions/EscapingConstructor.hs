-- run: check --format short
{-# LANGUAGE DataKinds, GADTs, UnliftedDatatypes #-}
-- A constructor without fields has the kind of its result, which must not depend on its variables.
module EscapingConstructor where

import GHC.Exts

type Box :: forall (l :: Levity). TYPE (BoxedRep l)
data Box = Empty | Full Int

type Fixed :: forall (l :: Levity). TYPE (BoxedRep l)
data Fixed where
  Lazy :: Fixed @Lifted
