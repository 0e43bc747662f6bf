module BadArithmetic where

import Data.Proxy
import Data.Type.Equality
import GHC.TypeLits

wrong :: 2 + 2 :~: 5
wrong = Refl

commuted :: Proxy a -> Proxy b -> a + b :~: b + a
commuted _ _ = Refl
