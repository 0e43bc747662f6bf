module BadCallStack where

import GHC.Stack

class HasCallStack => Located a

class Traced a
instance (Eq a, HasCallStack) => Traced [a]
