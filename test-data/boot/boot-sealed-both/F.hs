-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module F where
type family F a b
