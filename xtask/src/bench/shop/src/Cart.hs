module Cart where

import Control.Lens
import Data.Aeson.TH
import Data.Text (Text)

data Item = Item {_label :: Text, _price :: Int, _quantity :: Int}
  deriving (Eq, Show)

data Cart = Cart {_owner :: Text, _items :: [Item]}

makeLenses ''Item
makeLenses ''Cart
deriveJSON defaultOptions ''Item
deriveJSON defaultOptions {fieldLabelModifier = drop 1} ''Cart

total :: Cart -> Int
total cart = sum [item ^. price * item ^. quantity | item <- cart ^. items]
