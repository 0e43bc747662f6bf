-- run: check --strict
module Names where

data Shape = Circle Double deriving (Eq)

asConstructor :: Shape
asConstructor = Shape 1

asType :: Circle -> Double
asType (Circle radius) = radius

differs :: Int -> Bool
differs n = n != 0

misspelt :: Int -> Bool
misspelt = diffres

notDerived :: String
notDerived = show (Circle 1)

-- `sqrt` looks alike, but does not fit.
sorted :: [Int] -> [Int]
sorted = sort

-- The `insert` of `Data.List` is nearer, but does not fit.
inserted :: Int
inserted = length (insert 'k' True mempty)

unscoped :: Show a => [a] -> [String]
unscoped = map describe
  where
    describe :: a -> String
    describe = show
