module BadEscape where

import Control.Monad.ST
import Data.STRef

leaked = runST (newSTRef 'a')
