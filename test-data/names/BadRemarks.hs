module BadRemarks where

{-# DEPRECATED absent "gone" #-}
{-# WARNING twice, twice "again" #-}
{-# ANN type Absent () #-}
{-# COMPLETE Just #-}
{-# INLINE twice #-}
{-# NOINLINE twice #-}
twice = () where {-# MINIMAL #-}

data Nested = Nested (!Int)

data Wrapped = (Wrapped Int)

unpacked :: {-# UNPACK #-} Int
unpacked = 1

data Dangling = Dangling {-# UNPACK #-} | Other

type family Inverse a = (r) | r -> a

reserved :: role -> role
reserved x = x
