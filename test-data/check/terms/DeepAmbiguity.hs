-- The ambiguity check looks only at the outermost context.
{-# LANGUAGE DeepSubsumption #-}
module DeepAmbiguity where

ignore :: (forall a. Eq a => Int) -> Int
ignore _ = 0
