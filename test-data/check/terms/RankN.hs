module RankN where

import Control.Monad.ST
import Data.STRef

both :: (forall a. [a] -> [a]) -> (String, [Bool])
both f = (f "ab", f [True])

annotated = \(f :: forall a. a -> a) -> (f 'a', f True)
counted = runST $ newSTRef 'a' >>= readSTRef
