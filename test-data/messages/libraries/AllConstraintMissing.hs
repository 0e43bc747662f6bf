-- A generic function lacks the constraint on all fields.
module AllConstraintMissing where

import Products

twice :: Described a => a -> String
twice x = render x ++ render x
