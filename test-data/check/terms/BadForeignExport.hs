module BadForeignExport where

import Foreign.C.Types

foreign export ccall "flip_sign" negate :: CInt -> CDouble
