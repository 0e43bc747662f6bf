module BadInjectiveClash where

type family Boxed a = box | box -> a
type instance Boxed Int = Bool
type instance Boxed Char = Bool
