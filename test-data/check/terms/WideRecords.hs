-- The fields of a wide record are selected and replaced without a match, unless its type changes.
module WideRecords where

import Data.Functor.Identity

type family Column f a where
  Column Identity a = a
  Column f a = f a

data Row f a b = Row
  { c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12 :: Column f Int
  , first, second :: a
  , other :: b
  , apply :: forall x. x -> x
  }

total :: Row Identity a b -> Int
total row = apply row (c1 row + c12 row)

reset :: Row Identity a b -> Row Identity a b
reset row = row { c1 = 0, c2 = 0, apply = id }

kept (row :: Row Maybe Char Bool) = row { second = 'x' } `asTypeOf` row

changed :: Row f a b -> Row f a Bool
changed row = row { other = True }
