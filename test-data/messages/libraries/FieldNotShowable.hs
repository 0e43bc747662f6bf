-- One field lacks the instance that all need.
module FieldNotShowable where

import Products

data Colour = Red | Blue
data Pen = Pen Int Colour
instance Described Pen where type Fields Pen = '[Int, Colour]

label :: Pen -> String
label = render
