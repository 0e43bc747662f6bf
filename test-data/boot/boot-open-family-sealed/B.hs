-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module B where
import {-# SOURCE #-} A
data U
type instance F U = Bool
from :: F U -> Bool
from x = x
