module BadInjectiveLoss where

type family Boxed a = box | box -> a
type instance Boxed (a, b) = [a]
