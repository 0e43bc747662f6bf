module Unvouched where

import Unsafe.Coerce
