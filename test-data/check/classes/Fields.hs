module Fields where

import GHC.Records

data Cell a = Cell { content :: a }

instance HasField "width" (Cell a) Int where
  getField _ = 1

flipped = not (getField @"content" (Cell True))
