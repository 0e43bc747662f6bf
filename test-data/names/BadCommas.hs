module BadCommas where

import Data.List (sort,)
import Data.List (sort, , nub)
import Data.Maybe (Maybe (Just,))
import Data.Maybe (maybe (..))
