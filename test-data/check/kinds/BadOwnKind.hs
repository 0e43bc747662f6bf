module BadOwnKind where

import Data.Proxy

data Tree = Leaf | Node (Proxy Leaf)
