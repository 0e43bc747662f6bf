-- A default in a boot file is not checked, and may use what only the module has.
module Priced where

import Basket ()

class Priced a where
  price :: a -> Int
  price = standard

standard :: a -> Int
standard _ = 1
