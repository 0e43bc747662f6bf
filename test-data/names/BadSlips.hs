module BadSlips where

open = (1 + 2

bound = do
  x = 1
  print x

class Sized a where
  width :: a
   height :: a

drawn = x <- getLine

curly = ‘a'

import Data.List
