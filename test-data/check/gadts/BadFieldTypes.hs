module BadFieldTypes where

data Typed a where
  Number :: { value :: Int } -> Typed Int
  Flag :: { value :: Int } -> Typed Bool
