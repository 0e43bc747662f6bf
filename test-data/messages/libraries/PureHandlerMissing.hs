-- A handler is left out, and the next could be of any monad.
module PureHandlerMissing where

import Routes

server :: Server (Get Int :<|> Capture Int :> Get Char :<|> Get Bool)
server = pure 1 :<|> pure True
