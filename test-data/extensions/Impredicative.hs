{-# LANGUAGE ImpredicativeTypes #-}
module Impredicative where

identities :: [forall a. a -> a]
identities = id : [\x -> x]

count :: Int
count = length identities

both :: Maybe (forall a. [a] -> [a]) -> (String, [Bool])
both (Just f) = (f "ab", f [True])
both Nothing = ("", [])

reversed :: (String, [Bool])
reversed = both (Just reverse)

first = head identities True
