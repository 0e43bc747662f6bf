-- Nothing here is unlifted, but a module above may call this on such a function.
module Arity where

import Data.Kind

data Count = None | More Count

type family Arity (f :: Type) :: Count where
  Arity (a -> b) = More (Arity b)
  Arity result = None
