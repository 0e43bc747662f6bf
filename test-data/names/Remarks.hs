module Remarks where

{-# ANN module "a remark" #-}
{-# ANN type Pair 'a' #-}
{-# DEPRECATED Pair, first "use a tuple"; second ["use", "snd"] #-}
{-# COMPLETE Pair :: Pair #-}
data Pair = Pair {first :: {-# UNPACK #-} !Int, second :: {-# NOUNPACK #-} Maybe Int}

data Two = {-# UNPACK #-} !Int :+ !Int | Two {-# UNPACK #-} !Int Int

class Sized a where
  size, width, height :: a
  {-# MINIMAL size | (width, height) #-}

answer = \cases | True -> 'a'
