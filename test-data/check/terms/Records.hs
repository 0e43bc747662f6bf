{-# LANGUAGE RecordWildCards #-}
module Records where

data Entry k v = Entry { key :: k, value :: v, pick :: forall a. a -> a -> a }

rekey :: Entry k v -> Entry Bool v
rekey entry = entry { key = True }

swapped Entry {key, ..} = Entry {key = pick value value, value = key, ..}

data Typed a where
  Counted :: { count :: Int } -> Typed Int

reset :: Typed a -> Typed a
reset typed = typed { count = 0 }
