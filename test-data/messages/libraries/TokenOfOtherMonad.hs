-- A vector's state is not its monad's.
module TokenOfOtherMonad where

import Vectors

clear :: Primitive m => Mutable s Int -> m ()
clear vector = write vector 0 0
