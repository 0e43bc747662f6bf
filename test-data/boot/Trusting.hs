module Trusting where

import {-# SOURCE #-} Promised

again :: Int
again = count
