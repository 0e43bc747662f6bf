module BadHole where

data Typed a where
  Number :: Typed Int

zero :: Show a => Typed a -> [a]
zero Number = _rest
