module Scope where

import qualified Data.Char as Char
import Data.Maybe (isJust)

misspelt = lenght "a"
unqualified = toUpper 'a'
leftOut = isNothing (Just 'a')
unimported = foldl' (+) 0 []
noAlias = Map.empty
outside = let inner = 'a' in inner
escaped = inner

data Box = Box a

signature :: Intt
signature = 1
