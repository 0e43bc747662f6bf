module BadForeign where

import Foreign.Ptr

foreign import ccall "wrapper" wrap :: (Double -> IO ()) -> IO (FunPtr (Int -> IO ()))
foreign import ccall "dynamic" call :: FunPtr (Int -> Int) -> Int -> IO Int
foreign import ccall "&errno" address :: IO (Ptr Int)
foreign import ccall "hook" hook :: (Int -> Int) -> IO (FunPtr (Int -> Int))
foreign export ccall "invert" not :: Int -> Bool
