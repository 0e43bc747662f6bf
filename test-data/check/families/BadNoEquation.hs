module BadNoEquation where

type family Size a
type instance Size [a] = Int
type instance Size (Maybe Int) = Bool

size :: Size (Maybe Char)
size = True
