-- An instance leaves out its associated type.
module FieldsNotDefined where

import Products

data Pen = Pen Int
instance Described Pen

label :: Pen -> String
label = render
