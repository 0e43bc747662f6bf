module BadApplication where

import Data.Kind

wrong :: Maybe @Type Int
wrong = Nothing
