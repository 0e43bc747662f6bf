module AgreeingOverlap where

type family Both a b
type instance Both Int b = [b]
type instance Both a Bool = [Bool]

both :: Both Int Bool
both = [True]
