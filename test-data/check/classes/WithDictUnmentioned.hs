-- `WithDict` is solved in a module that meets it only in an imported instance's context.
module WithDictUnmentioned where

import DictionaryNeeds

class Own where own :: Int

both :: (Int, Int)
both = (supplied (Supply :: Supply Limit), supplied (Supply :: Supply Own))
