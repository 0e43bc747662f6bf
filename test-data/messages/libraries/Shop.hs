-- Twenty routes, and a handler for each.
module Shop where

import Routes

type Shop =
       "count" :> Get Int
  :<|> "title" :> Get String
  :<|> "open" :> Get Bool
  :<|> "find" :> Capture Int :> Get String
  :<|> "tags" :> Get [String]
  :<|> "size" :> Get Int
  :<|> "owner" :> Get String
  :<|> "shut" :> Get Bool
  :<|> "rank" :> Capture Int :> Get String
  :<|> "word" :> Get [String]
  :<|> "count2" :> Get Int
  :<|> "title2" :> Get String
  :<|> "open2" :> Get Bool
  :<|> "find2" :> Capture Int :> Get String
  :<|> "tags2" :> Get [String]
  :<|> "size2" :> Get Int
  :<|> "owner2" :> Get String
  :<|> "shut2" :> Get Bool
  :<|> "rank2" :> Capture Int :> Get String
  :<|> "word2" :> Get [String]

count, size, count2, size2 :: Handler Int
title, owner, title2, owner2 :: Handler String
open, shut, open2, shut2 :: Handler Bool
find, rank, find2, rank2 :: Int -> Handler String
tags, word, tags2, word2 :: Handler [String]
count = undefined
title = undefined
open = undefined
find = undefined
tags = undefined
size = undefined
owner = undefined
shut = undefined
rank = undefined
word = undefined
count2 = undefined
title2 = undefined
open2 = undefined
find2 = undefined
tags2 = undefined
size2 = undefined
owner2 = undefined
shut2 = undefined
rank2 = undefined
word2 = undefined
