-- run: check --format short
{-# LANGUAGE TypeFamilies #-}
module A where
type family F a
type instance F a = Int
to :: p a -> Int -> F a
to _ x = x
