module BuiltIn where

import Data.Kind
import Data.Proxy
import Data.Typeable
import GHC.Stack

describe :: forall f (a :: Type). (Typeable f, Typeable a) => f a -> TypeRep
describe = typeOf

promoted = typeRep (Proxy @'[Just "a"])

depth :: HasCallStack => Int
depth = length (getCallStack callStack)
