module BadSynonymHead where

type Comparable = Eq

data Yes = Yes deriving Comparable

data No = No
instance Comparable No

data Perhaps = Perhaps
deriving instance Comparable Perhaps
