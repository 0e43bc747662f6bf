{-# LANGUAGE DuplicateRecordFields, NoFieldSelectors #-}
module Labels where

data Cat = Cat {name :: String}
data Dog = Dog {name :: Int}
