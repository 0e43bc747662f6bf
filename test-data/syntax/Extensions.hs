-- run: check --format short
-- run: check --format short -XBlockArguments -XRecordWildCards -XViewPatterns
module Extensions where

data Point = Point { x :: Int }

block = print do 'a'
wildcard Point {..} = x
view (not -> b) = b
