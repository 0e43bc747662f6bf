-- run: check --strict
-- The module that splices these in needs their extensions, and this one does not.
{-# LANGUAGE Haskell98, TemplateHaskellQuotes #-}
module QuotedDeclarations where

import Language.Haskell.TH

declarations :: Q [Dec]
declarations =
  [d|
    type family Item c = item | item -> c
    type instance Item [a] = Maybe a
    class Holds c a | c -> a
    data Empty
    data Lazy a where { Lazy :: ~a -> Lazy a }
    type role Lazy nominal
    instance Show Empty where { show :: Empty -> String; show _ = "" }
  |]
