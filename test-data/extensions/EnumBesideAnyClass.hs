-- run: check --strict --format short
{-# LANGUAGE DeriveAnyClass #-}
module EnumBesideAnyClass where

newtype N = N Int deriving (Enum)
