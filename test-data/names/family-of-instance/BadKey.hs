module BadKey where

import Narrow

type IntKey = Key Int
