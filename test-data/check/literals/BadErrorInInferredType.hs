module BadErrorInInferredType where

import GHC.TypeLits

type family Number a where
  Number Bool = TypeError (Text "not a number")

number :: a -> Number a
number = undefined

wrong = number True
