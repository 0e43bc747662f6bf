{-# LANGUAGE PatternSynonyms, NoFieldSelectors #-}
-- run: check --format short
module Bundling (Box (.., Empty, Zero, Anything, size), Box (content), content) where

data Box = Box { content :: Maybe Int }

pattern Empty = Box Nothing
pattern Zero = 0 :: Int
pattern Anything <- _
pattern Sized { size } = Just size
