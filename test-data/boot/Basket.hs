-- Knows `Priced` only from its boot file.
module Basket where

import {-# SOURCE #-} Priced

data Basket = Basket

instance Priced Basket
