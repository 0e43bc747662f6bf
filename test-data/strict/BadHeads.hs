-- Instance heads and classes beyond Haskell 2010.
-- run: check --strict
{-# LANGUAGE Haskell2010 #-}
module BadHeads where

class Named a where name :: a -> String

type Count = Int

instance Named [Char]
instance Named (a, a)
instance Named Count
instance Named (a -> b)
instance Named (Either a b)

class Related a b

class Compared a where same :: Eq a => a -> Bool
