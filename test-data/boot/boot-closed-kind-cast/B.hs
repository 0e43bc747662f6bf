-- run: check --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module B where
import {-# SOURCE #-} A
from :: F [Char] -> Bool
from x = x
