{-# LANGUAGE PartialTypeSignatures #-}
module BadWildcardInContext where

same :: Eq _ => a -> Bool
same x = True
