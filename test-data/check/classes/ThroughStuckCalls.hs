-- run: check --strict --format short
{-# LANGUAGE TypeFamilies, DataKinds #-}
module ThroughStuckCalls where

import Data.Proxy

type family Key table
type instance Key Char = ()

class Stores key table
instance table ~ Char => Stores [()] table

key :: Stores [Key table] table => table -> Key table
key = undefined

unit :: ()
unit = key undefined
