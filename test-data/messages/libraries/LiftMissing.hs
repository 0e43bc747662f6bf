-- An action of the inner monad is used in the outer.
module LiftMissing where

import Stacks

inner :: StateT Int Maybe ()
inner = put 1

outer :: ReaderT Bool (StateT Int Maybe) ()
outer = do
  inner
  pure ()
