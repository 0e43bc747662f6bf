-- The optic is for another field type.
module OpticForOtherType where

import Optics

age :: User -> Int
age = view name
