module BadNonLinearOverlap where

type family Twice a b
type instance Twice a a = Int
type instance Twice b [b] = Bool
