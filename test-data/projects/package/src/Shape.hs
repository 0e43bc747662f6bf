module Shape (Shape (..), bySides) where

import Compat
import qualified Data.Map as Map
import Shape.Internal

#if MIN_VERSION_shapes(1,2,0)
bySides :: Shape -> Map.Map Sides String
bySides Shape {..} = Map.singleton SIDES label
#endif
