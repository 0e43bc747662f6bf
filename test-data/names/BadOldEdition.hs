{-# LANGUAGE Haskell98 #-}
module BadOldEdition where

data Empty

foreign import ccall "sin" sine :: Double -> Double

choose ready = do
  if ready
  then putStr "yes"
  else putStr "no"
