{-# LANGUAGE MagicHash, UnboxedTuples, UnboxedSums #-}
module Unboxed where

import GHC.Exts

divide :: Int# -> Int# -> (# (# #) | (# Int#, Int# #) #)
divide _ 0# = (# (# #) | #)
divide n d = (# | quotRemInt# n d #)

remainder :: Int -> Int -> Maybe Int
remainder (I# n) (I# d) = case divide n d of
  (# (# #) | #) -> Nothing
  (# | (# _, r #) #) -> Just (I# r)

literals = (W# 1##, F# 1.5#, D# -2.5##, W# (int2Word# (ord# 'x'#)), unpackCString# "bytes"#)

tagged :: a -> (# Char, a #)
tagged = (# 't', #)

alone :: a -> (# a #)
alone x = (# x #)

prefix :: a -> b -> (# a, b #)
prefix = (#,#)
