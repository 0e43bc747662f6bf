module Needs where

import Elsewhere
