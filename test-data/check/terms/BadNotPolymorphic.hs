module BadNotPolymorphic where

both :: (forall a. [a] -> [a]) -> String
both f = f "ab"

wrong = both (map not)
