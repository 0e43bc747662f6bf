-- Unboxed vectors, and mutable ones that belong to a monad's state.
module Vectors where

import Control.Monad.ST
import Data.Kind

class Unbox a
instance Unbox Int
instance Unbox Double

class Monad m => Primitive m where type Token m
instance Primitive IO where type Token IO = RealWorld
instance Primitive (ST s) where type Token (ST s) = s

data Vector a
data Mutable (s :: Type) (a :: Type)

fromList :: Unbox a => [a] -> Vector a
fromList = undefined

total :: (Unbox a, Num a) => Vector a -> a
total = undefined

size :: Vector a -> Int
size = undefined

write :: (Primitive m, Unbox a) => Mutable (Token m) a -> Int -> a -> m ()
write = undefined
