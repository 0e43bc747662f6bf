{-# LANGUAGE ImpredicativeTypes #-}
module PolymorphicDictionary where

import GHC.Exts (withDict)

class Given a where given :: b -> a

answer :: Int
answer = withDict @(Given Int) @(forall b. b -> Int) (const 42) (given () :: Int)
