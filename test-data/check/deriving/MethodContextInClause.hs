-- run: check --strict --format short
module MethodContextInClause where

class Unique t where
  unique :: Eq t => [t] -> [t]

instance Unique Int

-- A clause needs `Eq Int` to have the representation of `Eq Age`.
newtype Age = Age Int deriving (Unique)
