module Tuples (module Data.Tuple) where

import Data.Tuple
