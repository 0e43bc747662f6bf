module Narrow (Stored (..)) where

import Class (Stored)
import Instance
