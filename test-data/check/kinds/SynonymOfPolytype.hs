module SynonymOfPolytype where

import Data.Kind

type Indexed result = forall k. k -> result
data Relation :: Indexed (Indexed Type)
