-- A class and a family, whose instances are all in other modules.
{-# LANGUAGE TypeFamilies #-}
module Classes where

class Described a where describe :: a -> String

type family Result a
