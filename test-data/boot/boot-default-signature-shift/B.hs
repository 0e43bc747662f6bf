-- run: check --format short
{-# LANGUAGE DefaultSignatures, GADTs #-}
module B where
import {-# SOURCE #-} A
cast :: Int -> Bool
cast = n
