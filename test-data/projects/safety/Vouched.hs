{-# LANGUAGE Trustworthy #-}
module Vouched where

import Unsafe.Coerce
