module BadFieldInstance where

import GHC.Records

data Cell = Cell { content :: Int }
instance HasField "content" Cell Int
