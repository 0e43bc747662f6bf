{-# LANGUAGE TypeFamilies #-}
-- The constructors of a data instance take its variables in order of occurrence, after any kinds.
module InstanceVariableOrder where

import Data.Kind (Type)
import Data.Proxy (Proxy)

class Key k where
  data Table k :: Type -> Type

instance Key (Maybe k) where
  data Table (Maybe k) v = Optional k v

instance Key (Proxy p) where
  data Table (Proxy p) v = Constant v

optional = Optional @Bool @Char True 'x'

constant = Constant @Type @Int @Char 'x'
