-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE TemplateHaskellQuotes #-}
module MixedQuotes where

import Language.Haskell.TH

typed :: Code Q Char
typed = [|| $$(const [|| 'x' ||] ([| 'y' |] :: Q Exp)) ||]
