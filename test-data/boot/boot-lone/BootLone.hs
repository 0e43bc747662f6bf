-- run: check --strict --format short
module BootLone where

import {-# SOURCE #-} A
y :: Int
y = x
