module Foreign where

import Foreign.C.Types
import Foreign.Ptr

foreign import ccall "sin" sine :: CDouble -> IO CDouble
foreign import ccall "wrapper" callback :: (CInt -> IO ()) -> IO (FunPtr (CInt -> IO ()))
