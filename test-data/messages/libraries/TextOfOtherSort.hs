-- Two types have one name.
module TextOfOtherSort where

import qualified Data.Text as Strict
import qualified Data.Text.Lazy as Lazy

size :: Lazy.Text -> Int
size text = Strict.length text
