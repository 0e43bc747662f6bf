{-# LANGUAGE ViewPatterns, OverloadedStrings, OverloadedLabels #-}
module Sugar where

import Data.String
import GHC.OverloadedLabels

newtype Name = Name String deriving (Eq, IsString)
instance IsLabel "me" Name where
  fromLabel = "me"

greet :: [Name] -> Maybe (Int, Name)
greet (reverse -> names) = do
  first : _ <- Just [name | name <- names, name /= #me]
  (, first) <$> if | "you" <- first -> Just 1
                   | otherwise -> Nothing
