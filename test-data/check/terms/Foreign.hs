module Foreign where

import Foreign.C.Types
import Foreign.Ptr

foreign import ccall "sin" sine :: CDouble -> IO CDouble
foreign import ccall "wrapper" callback :: (CInt -> IO ()) -> IO (FunPtr (CInt -> IO ()))

foreign import ccall "dynamic" call :: FunPtr (CInt -> IO ()) -> CInt -> IO ()
foreign import ccall "&free" release :: FunPtr (Ptr a -> IO ())
foreign export ccall "add" (+) :: CInt -> CInt -> CInt
