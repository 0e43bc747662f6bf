{-# LANGUAGE TypeFamilies #-}
module Loop where

data Hidden
class Unseen a
type family Untold a where ..
