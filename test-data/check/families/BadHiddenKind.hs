module BadHiddenKind where

import Data.Kind

type family Tag (a :: k) :: Type
type instance Tag (f :: Type -> Type) = Int

tag :: Tag Bool
tag = length "tag"
