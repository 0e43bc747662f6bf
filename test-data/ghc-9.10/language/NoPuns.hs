-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE NoListTuplePuns, DataKinds #-}
module NoPuns where

import Data.Kind
import Data.List (List)
import Data.Proxy
import GHC.Tuple

swapped :: Tuple2 a (List b) -> Tuple2 (List b) a
swapped (a, b) = (b, a)

promoted :: Proxy ((Int, [Bool]) :: Tuple2 Type (List Type))
promoted = Proxy

contexts :: (Eq a, Show a) => a -> Unit
contexts _ = ()
