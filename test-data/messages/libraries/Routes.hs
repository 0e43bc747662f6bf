-- A web API as a type, from which the types of its handlers are computed.
{-# LANGUAGE AllowAmbiguousTypes #-}
module Routes where

import Data.Kind
import Data.Proxy
import GHC.TypeLits

data a :<|> b = a :<|> b
infixr 3 :<|>
data (a :: k) :> (b :: Type)
infixr 4 :>
data Capture (a :: Type)
data Get (a :: Type)

newtype Handler a = Handler (IO a) deriving (Functor, Applicative, Monad)

class Encode a
instance Encode Int
instance Encode Bool
instance Encode Char
instance Encode a => Encode [a]

class Serves (api :: Type) where
  type Server api :: Type
instance (Serves a, Serves b) => Serves (a :<|> b) where
  type Server (a :<|> b) = Server a :<|> Server b
instance Serves rest => Serves ((path :: Symbol) :> rest) where
  type Server (path :> rest) = Server rest
instance Serves rest => Serves (Capture a :> rest) where
  type Server (Capture a :> rest) = a -> Server rest
instance Encode a => Serves (Get a) where
  type Server (Get a) = Handler a

serve :: Serves api => Proxy api -> Server api -> IO ()
serve _ _ = pure ()
