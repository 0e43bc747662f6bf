{-# LANGUAGE Safe #-}
module Strict where

import Data.List (sorted)
import Vouched
import Unvouched
