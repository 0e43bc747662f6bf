-- `Nothing` is applied only to a kind, so it is not of the form `f x`.
module BadHiddenArgumentSplit where

data family Tag (a :: Maybe k)

data instance Tag (f x) where
  Absent :: Tag Nothing
