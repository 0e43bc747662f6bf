-- run: check --ghc-version 9.10
{-# LANGUAGE TemplateHaskellQuotes #-}
-- `Code` takes its representation after its monad.
module TypedQuotes where

import Language.Haskell.TH.Syntax

twice :: Quote m => Code m Int -> Code m Int
twice x = [|| $$x + $$x ||]
