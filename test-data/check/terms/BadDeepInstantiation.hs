{-# LANGUAGE DeepSubsumption #-}
module BadDeepInstantiation where

both :: (forall a. a -> a) -> Int
both = undefined
