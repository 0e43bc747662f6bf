module DroppedVariable where

type First a b = a

type family Size a
type instance forall b. Size (First Int b) = Int
