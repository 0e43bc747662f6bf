-- The monomorphism restriction leaves `limit` open, so `pair` is not generalised.
{-# LANGUAGE MonoLocalBinds #-}
module BadOpenGlobal where

limit = 3

both () = let pair y = (limit, y) in (pair 'c', pair True)
