-- run: check --format short
module B where
import {-# SOURCE #-} A
instance C Int Bool
