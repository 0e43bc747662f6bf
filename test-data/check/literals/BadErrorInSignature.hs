module BadErrorInSignature where

import GHC.TypeLits

wrong :: a -> Maybe (TypeError (Text "not yet"))
wrong _ = Nothing
