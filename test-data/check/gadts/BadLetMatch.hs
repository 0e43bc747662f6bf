module BadLetMatch where

data Typed a where
  Number :: Typed Int

zero :: Typed a -> a
zero typed = let Number = typed in length ""
