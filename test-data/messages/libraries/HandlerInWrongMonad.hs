-- An action of `IO` is used in a handler, whose type is a family's call.
module HandlerInWrongMonad where

import Routes

echo :: Server (Capture Int :> Get Int)
echo n = do
  print n
  pure n
