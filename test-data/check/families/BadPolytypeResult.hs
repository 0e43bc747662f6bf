module BadPolytypeResult where

type family Identity a
type instance Identity Int = forall b. b -> b
