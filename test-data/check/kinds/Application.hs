module Application where

import Data.Kind

type Sized :: forall k -> k -> Type
data Sized k a = Sized

data Tagged (tag :: k) = Tagged

explicit :: Tagged @(Type -> Type) Maybe
explicit = Tagged

visible :: Sized Bool True
visible = Sized
