-- A dictionary for `Show Metres` is not one for `Show Int`.
module BadMethodContext where

class Label a where
  label :: Show a => a -> String

instance Label Int where
  label = show

newtype Metres = Metres Int deriving (Show, Label)
