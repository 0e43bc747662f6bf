-- Breaks each promise of its boot file.
-- run: check --format short
module Promised (Phantom, Choice (..), Small (..), count) where

import Trusting

data Phantom a = Phantom
data Choice = No | Yes
class Small a where smallest :: [a]

count :: Integer
count = 0

hidden :: Char
hidden = 'x'
