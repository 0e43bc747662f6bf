module BadTermination where

import Data.Kind

class Size a
instance Size (a :: Type) => Size [Maybe a]
instance Size (Either a a) => Size (Maybe (Maybe (Maybe a)))
