-- Database rows whose columns and keys are data families.
module Tables where

import Data.Kind

class Row row where
  data Column row :: Type -> Type
  type Backend row :: Type

newtype Key row = Key Int
data Sql
data Filter row = forall a. Column row a :== a
newtype Query backend a = Query (IO a)

select :: (Row row, Backend row ~ backend) => [Filter row] -> Query backend [row]
select = undefined

fetch :: (Row row, Backend row ~ backend) => Key row -> Query backend (Maybe row)
fetch = undefined

data Person
instance Row Person where
  data Column Person a where
    Name :: Column Person String
    Age :: Column Person Int
  type Backend Person = Sql

data Post
instance Row Post where
  data Column Post a where Title :: Column Post String
  type Backend Post = Sql
