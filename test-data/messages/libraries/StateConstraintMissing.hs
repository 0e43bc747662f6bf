-- The signature lacks an effect.
module StateConstraintMissing where

import Stacks

reset :: Monad m => Int -> m ()
reset n = put n
