-- The twelfth handler of twenty is left out.
module HandlerMissing where

import Routes
import Shop

server :: Server Shop
server =
  count :<|> title :<|> open :<|> find :<|> tags
    :<|> size :<|> owner :<|> shut :<|> rank :<|> word
    :<|> count2 :<|> open2 :<|> find2 :<|> tags2 :<|> size2
    :<|> owner2 :<|> shut2 :<|> rank2 :<|> word2
