-- run: check --strict --format short
module SynonymFirst where

import A
import Data.Proxy
weak :: Plain a => Proxy (a :: *) -> ()
weak _ = ()
strong :: All Eq a => Proxy a -> ()
strong = weak
