-- run: check --strict --format short
{-# LANGUAGE Haskell2010, Safe, FlexibleInstances #-}
module F where
class C a where m :: a -> Int
instance {-# OVERLAPPABLE #-} C [a] where m _ = 0
instance C (Maybe a) where m _ = 0
instance {-# OVERLAPPING #-} C (Maybe Bool) where m _ = 0
