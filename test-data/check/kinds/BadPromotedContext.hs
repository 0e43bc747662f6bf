module BadPromotedContext where

data Shown = forall a. Show a => Shown a
type Example = 'Shown True
