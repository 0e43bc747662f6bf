-- The kind of `x` is a variable of the instance that occurs in none of its arguments.
module DataInstanceOfApplication where

import Data.Kind

data family View (a :: Type)

data instance View (f x) where
  Listed :: x -> View [x]
  Other :: f x -> View (f x)

unview :: View (f x) -> f x
unview (Listed x) = [x]
unview (Other y) = y
