-- run: check --strict --format short
{-# LANGUAGE Haskell2010 #-}
module A where
foreign import ccall "sin" s :: Double -> Double
