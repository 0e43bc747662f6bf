-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
{-# LANGUAGE GADTs, DataKinds, UndecidableInstances #-}
module ContradictionInParts where

import Data.Kind

class items ~ '[item] => Single (items :: [Type]) (item :: Type)

instance (items ~ '[item], items ~ '[a, b]) => Single '[a, b] item

absurd :: (Maybe a ~ [a]) => [a] -> Maybe a
absurd x = x
