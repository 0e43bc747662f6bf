module BadUnscoped where

outer :: [a] -> [a]
outer xs = inner
  where
    inner :: [a]
    inner = xs
