-- run: check --strict --format short
{-# LANGUAGE LinearTypes #-}
module LinearPatterns where

data Entry a = Entry {value :: a, key :: Int}

valueOf :: Entry a %1 -> a
valueOf Entry {value} = value

isYes :: Char %1 -> Bool
isYes 'y' = True
isYes 'n' = False

isZero :: Int %1 -> Bool
isZero 0 = True
