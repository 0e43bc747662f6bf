-- run: check --strict --format short
module BootDatatypeContext where

import A
