-- run: check --ghc-version 9.10
{-# LANGUAGE ImplicitParams #-}
-- An implicit parameter of type `ExceptionContext` needs no binding.
module ExceptionContext where

import Control.Exception
import Control.Exception.Context

wrap :: Exception e => e -> SomeException
wrap = SomeException

rewrap :: SomeException -> SomeException
rewrap (SomeException e) = SomeException e

unbound :: ExceptionContext
unbound = ?anyName
