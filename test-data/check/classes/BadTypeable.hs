module BadTypeable where

import Data.Typeable

describe :: [a] -> TypeRep
describe = typeOf
