-- run: check --format short
module Duplicates where

f 0 = 'a'
g = 'b'
f 1 = 'c'

h :: Char
h :: Char
h = 'd'

infixl 5 <+>
infixr 5 <+>
a <+> a = a

data Colour = Red | Red
class Colour a
data Pair a a = Pair { one :: a, one :: a }
