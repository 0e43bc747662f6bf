-- run: check --strict --format short
module BootHonest where

import A
