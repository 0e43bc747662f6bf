-- run: check --strict --format short
{-# LANGUAGE DataKinds, TypeFamilies #-}
module KindAnnotations where

import Data.Kind (Type)
import Data.Proxy (Proxy)
import GHC.TypeLits (ErrorMessage (..), TypeError)

type family F a

data Ambiguous :: forall a. F a -> Type

data Determined :: forall a. Proxy a -> F a -> Type

type Exempt :: forall a. F a -> Type
data Exempt x

data Refused (a :: TypeError (Text "no such kind"))
