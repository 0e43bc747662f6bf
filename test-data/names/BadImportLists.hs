module BadImportLists where

import Data.Maybe (Maybe (.., Just))
import safe Data.List
