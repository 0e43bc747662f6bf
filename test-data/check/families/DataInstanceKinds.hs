module DataInstanceKinds where

import Data.Kind
import Data.Proxy

data family Witness :: forall k. k -> Type
data instance Witness :: forall a. Maybe a -> Type where
  IsNothing :: Witness Nothing
  IsJust :: Witness x -> Witness (Just x)
data instance Witness (p :: Proxy (a :: Bool)) where
  IsProxy :: Witness 'Proxy
