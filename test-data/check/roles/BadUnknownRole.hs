module BadUnknownRole where

import Data.Coerce

newtype Age = Age Int

ages :: f Int -> f Age
ages = coerce
