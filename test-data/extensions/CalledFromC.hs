-- run: check --strict --format short
{-# LANGUAGE MagicHash, UnliftedFFITypes #-}
module CalledFromC where

import Foreign.Ptr
import GHC.Exts

box :: Int# -> Int
box = I#

foreign export ccall box :: Int# -> Int

foreign import ccall "wrapper" wrap :: (Int# -> Int) -> IO (FunPtr (Int# -> Int))
