-- run: check --format short
module B where
import {-# SOURCE #-} A
deriving instance Eq T
