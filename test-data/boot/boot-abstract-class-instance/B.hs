-- run: check --format short
{-# LANGUAGE GADTs #-}
module B where
import {-# SOURCE #-} A
instance C Int Bool
