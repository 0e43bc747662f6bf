module Indirect where

import Needs
