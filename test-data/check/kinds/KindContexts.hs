-- A kind may require an equality of its arguments, and so may a promoted constructor.
module KindContexts where

import Data.Kind
import Data.Proxy

type family IsSmall k where
  IsSmall Bool = True
  IsSmall k = False

type Small :: forall k. (IsSmall k ~ True) => k -> Type
data Small a where Yes :: Small True

data Tagged a where Number :: (a ~ Int) => Tagged a

yes :: Small True
yes = Yes

number :: Proxy (Number :: Tagged Int)
number = Proxy
