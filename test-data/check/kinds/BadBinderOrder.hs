module BadBinderOrder where

import Data.Proxy

wrong :: forall a k (b :: k). Proxy '[a, b]
wrong = Proxy
