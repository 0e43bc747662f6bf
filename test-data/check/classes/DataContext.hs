-- run: types
{-# LANGUAGE Haskell2010 #-}
module DataContext where

data (Ord key, Show value) => Entry key value = Vacant | Tombstone {key :: key} | Full key value
  deriving Eq

vacant () = Vacant
buried entry = key entry
value (Full _ v) = v
