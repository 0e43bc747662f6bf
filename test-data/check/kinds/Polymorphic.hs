module Polymorphic where

-- run: types
data Tagged tag a = Tagged a
data Apply f a = Apply (f a)
data Spin a = Spin (Spin a)

tags = (Tagged 'a' :: Tagged Maybe Char, Tagged 'b' :: Tagged True Char)
spun (Spin x) = x
