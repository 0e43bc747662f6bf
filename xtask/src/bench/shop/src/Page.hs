module Page where

import Cart
import Control.Lens
import Model
import Text.Hamlet

page :: Customer -> Cart -> Html
page customer cart = $(shamletFile "templates/cart.hamlet")

line :: Item -> Html
line item = [shamlet|<li>#{view label item}|]
