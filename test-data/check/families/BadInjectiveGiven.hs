-- Injectivity guides inference, but proves nothing.
module BadInjectiveGiven where

type family Boxed a = box | box -> a

unbox :: Boxed a ~ Boxed b => a -> b
unbox x = x
