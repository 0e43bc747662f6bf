module Promised where

data Phantom a
data Choice = Yes | No
instance Eq Choice
class Small a where smallest :: a
count :: Int
absent :: Bool
hidden :: Char
