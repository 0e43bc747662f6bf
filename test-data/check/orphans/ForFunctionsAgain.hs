-- Another equation for functions, in a module that cannot see the first.
{-# LANGUAGE TypeFamilies #-}
module ForFunctionsAgain where

import Classes

type instance Result (a -> b) = Bool
