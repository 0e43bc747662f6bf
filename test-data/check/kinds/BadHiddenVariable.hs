module BadHiddenVariable where

import Data.Kind
import Data.Proxy

type Ignore a = Type

type Tagged :: forall tag. Ignore tag -> Type
data Tagged (a :: Ignore t) = Tagged (Proxy t)

type Alias :: forall tag. Ignore tag -> Type
type Alias (a :: Ignore t) = Proxy t
