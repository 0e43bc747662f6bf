module BadResult where

data Typed a where
  Number :: Maybe Int
