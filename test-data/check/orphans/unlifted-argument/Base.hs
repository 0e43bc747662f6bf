-- run: check --strict --format short
{-# LANGUAGE TypeFamilies, MagicHash #-}
module Base where
import GHC.Exts
type family Kind a
type instance Kind (Int# -> Int) = Char
