{-# LANGUAGE DerivingVia #-}
module BadVia where

newtype Score = Score Int deriving Show via Bool
