module Annotations where

{-# ANN module "a remark" #-}

{-# ANN type Empty (Just 'e', [True]) #-}
data Empty
