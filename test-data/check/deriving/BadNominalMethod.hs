-- A newtype's axiom never passes under a family.
module BadNominalMethod where

type family Detail a
class Inspect a where
  inspect :: a -> Detail a
instance Inspect Int

newtype Score = Score Int deriving newtype Inspect
