module BadPromotedInstance where

data family Mode a
data instance Mode Int = Fast
type Quick = 'Fast
