module BadCustomError where

import GHC.TypeLits

class Size a where
  size :: a -> Int
instance TypeError (Text "No size for " :<>: ShowType (a -> b) :$$: Text "Apply it.") => Size (a -> b)

wrong = size not
