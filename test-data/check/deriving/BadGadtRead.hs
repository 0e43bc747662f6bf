module BadGadtRead where

data Unit a where
  Unit :: Unit ()
deriving instance Read (Unit a)
