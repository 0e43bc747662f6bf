{-# LANGUAGE TypeFamilies #-}
module Class where

class Stored a where
  data Key a
