{-# LANGUAGE Haskell98 #-}
module BadNPlusK where

predecessor :: Double -> Double
predecessor (n + 1) = n
