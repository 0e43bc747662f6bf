module BadImpredicative where

functions :: [forall a. a -> a]
functions = []
