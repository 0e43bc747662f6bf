-- A route's result has no instance.
module ResultNotEncodable where

import Data.Proxy
import Routes

data Cart = Cart

run :: IO ()
run = serve (Proxy @("carts" :> Get [Cart])) (pure [Cart])
