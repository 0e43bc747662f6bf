{-# LANGUAGE NamedWildCards, PartialTypeSignatures #-}
module BadNamedWildcard where

code :: _a -> _a
code 'a' = True
