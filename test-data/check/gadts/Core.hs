module Core where

-- run: core
type family Code a
type instance Code Int = Bool

data Typed a where
  Number :: Typed Int

code :: Typed a -> Code a
code Number = True
