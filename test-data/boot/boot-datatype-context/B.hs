-- run: check --strict --format short
module B where
import {-# SOURCE #-} A
