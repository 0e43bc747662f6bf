module BadDuplicate where

class Name a
instance Name [a]
instance Name [b]
