-- run: check --format short
{-# LANGUAGE ImplicitParams #-}
module BadImplicitParameters where

unbound :: Int
unbound = ?width

twice = let { ?a = 'x'; ?a = 'y' } in ?a

mixed = let { ?a = 'x'; b = 'y' } in b
