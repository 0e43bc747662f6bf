-- The signature does not allow `IO`.
module IOConstraintMissing where

import Stacks

report :: MonadState Int m => m ()
report = get >>= liftIO . print
