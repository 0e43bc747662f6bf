module BadInstanceSignature where

data Box a = Box a
instance Functor Box where
  fmap :: (a -> a) -> Box a -> Box a
  fmap f (Box x) = Box (f x)
