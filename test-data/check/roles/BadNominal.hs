module BadNominal where

import Data.Coerce
import Data.Set (Set)

newtype Age = Age Int

ages :: Set Int -> Set Age
ages = coerce
