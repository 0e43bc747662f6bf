module BadExoticContext where

data Twice f a = Twice (f (f a)) deriving Eq
