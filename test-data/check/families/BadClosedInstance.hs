module BadClosedInstance where

type family Shut a where
  Shut Int = Bool
type instance Shut Char = Bool
