module BadSynonymCycle where

type Even = Maybe Odd
type Odd = [Even]
