{-# LANGUAGE DatatypeContexts #-}
module A where
data Eq a => T a = MkT a
