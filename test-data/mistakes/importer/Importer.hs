-- run: check --format short
module Importer where

import Broken

quiet :: Int
quiet = open 1
