-- A built-in family computes numbers of up to 2²² bits, and says so past that.
module LargestLiteral where
import Data.Proxy
import GHC.TypeLits

largest :: Proxy (Log2 (2 ^ 4194303)) -> Proxy 4194303
largest x = x

larger :: Proxy (Log2 (2 ^ 4194304)) -> Proxy 4194304
larger x = x
