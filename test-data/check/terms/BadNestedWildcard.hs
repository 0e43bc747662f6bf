{-# LANGUAGE PartialTypeSignatures #-}
module BadNestedWildcard where

late :: Int -> (_ => a -> a)
late _ x = x
