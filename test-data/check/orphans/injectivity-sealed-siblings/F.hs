-- run: check --format short
{-# LANGUAGE TypeFamilyDependencies #-}
module F where
type family F a = r | r -> a
