-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE RecordWildCards #-}
module EmptyWildcard where

data Nil = Nil

isNil :: Nil -> Bool
isNil Nil {..} = True
