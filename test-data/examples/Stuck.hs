module Stuck where

type family Elem c
type instance Elem [e] = e

class Collection c where
  insert :: Elem c -> c -> c

addChar :: Collection c => c -> c
addChar = insert 'x'
