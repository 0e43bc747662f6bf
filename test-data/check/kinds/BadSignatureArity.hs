module BadSignatureArity where

import Data.Kind

type Pair :: Type -> Type
data Pair a b = Pair a b
