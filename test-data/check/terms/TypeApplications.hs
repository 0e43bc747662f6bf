{-# LANGUAGE AllowAmbiguousTypes #-}
module TypeApplications where

class Named a where
  name :: String
instance Named Int where
  name = "Int"

data Some = forall a. Named a => Some a

names :: forall a. Named a => Some -> [String]
names (Some @b _) = [name @a, name @b, name @Int]

parsed = either @_ @Int id read (Right "1")
