module BadLazyMatch where

data Some = forall a. Show a => Some a

describe ~(Some x) = show x
