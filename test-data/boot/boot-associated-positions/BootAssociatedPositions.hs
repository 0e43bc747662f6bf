-- run: check --strict --format short
module BootAssociatedPositions where

import A
