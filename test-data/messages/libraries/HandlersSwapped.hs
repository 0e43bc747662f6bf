-- Two handlers of twenty are in each other's places.
module HandlersSwapped where

import Routes
import Shop

server :: Server Shop
server =
  count :<|> title :<|> open :<|> find :<|> tags
    :<|> size :<|> find2 :<|> shut :<|> rank :<|> word
    :<|> count2 :<|> title2 :<|> open2 :<|> owner :<|> tags2
    :<|> size2 :<|> owner2 :<|> shut2 :<|> rank2 :<|> word2
