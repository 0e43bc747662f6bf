module Generic where

import GHC.Generics

-- run: reduce "Rep (Pair Int)"

data Pair a = None | Pair { left :: !a, right :: [a] } deriving (Generic, Generic1)
