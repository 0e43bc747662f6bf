-- The last handler of twenty is left out.
module LastHandlerMissing where

import Routes
import Shop

server :: Server Shop
server =
  count :<|> title :<|> open :<|> find :<|> tags
    :<|> size :<|> owner :<|> shut :<|> rank :<|> word
    :<|> count2 :<|> title2 :<|> open2 :<|> find2 :<|> tags2
    :<|> size2 :<|> owner2 :<|> shut2 :<|> rank2
