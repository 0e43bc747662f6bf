-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module B where
import {-# SOURCE #-} A
