-- A handler takes no argument for its route's capture.
module HandlerIgnoresCapture where

import Routes
import Shop

server :: Server Shop
server =
  count :<|> title :<|> open :<|> find :<|> tags
    :<|> size :<|> owner :<|> shut :<|> title :<|> word
    :<|> count2 :<|> title2 :<|> open2 :<|> find2 :<|> tags2
    :<|> size2 :<|> owner2 :<|> shut2 :<|> rank2 :<|> word2
