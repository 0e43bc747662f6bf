module BadUnsaturated where

type family Element c
newtype Apply f = Apply (f Int)
type Applied = Apply Element
