-- run: check --format short
{-# LANGUAGE ImplicitParams #-}
module BadImplicitParameters where

unbound :: Int
unbound = ?width

mixed = let { ?a = 'x'; b = 'y' } in b
