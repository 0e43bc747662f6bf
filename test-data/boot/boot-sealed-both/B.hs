-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module B where
import F
import {-# SOURCE #-} A
data U
type instance F T U = Bool
from :: F T U -> Bool
from x = x
