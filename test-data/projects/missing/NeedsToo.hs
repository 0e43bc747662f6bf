module NeedsToo where

import Elsewhere.More
