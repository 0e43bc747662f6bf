{-# LANGUAGE Safe #-}
module BadSafeImport where

import Foreign.Ptr (FunPtr)

foreign import ccall "rand" random :: IO Int
foreign import ccall "&cos" cosine :: FunPtr (Double -> Double)
foreign import ccall "sin" sine :: Double -> Double
foreign export ccall "twice" twice :: Int -> Int

twice :: Int -> Int
twice = (* 2)
