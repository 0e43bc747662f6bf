module BadNewtype where

newtype Typed a where
  Number :: Int -> Typed Int
