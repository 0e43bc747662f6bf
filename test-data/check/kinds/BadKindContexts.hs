-- run: check --format short
module BadKindContexts where

import Data.Proxy
import KindContexts

large :: Small Maybe
large = undefined

truth :: Proxy (Number :: Tagged Bool)
truth = Proxy
