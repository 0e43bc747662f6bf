-- The instance would prove the wanted, but the given says that the result is `b`.
module BadDependencyOfGivenAndInstance where

class Convert a b | a -> b where
  convert :: a -> b

instance Convert Int Bool where
  convert = even

test :: Convert Int b => Int -> b -> Bool
test n _ = convert n
