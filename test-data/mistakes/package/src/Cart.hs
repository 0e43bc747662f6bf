module Cart where

import Data.Map ()
