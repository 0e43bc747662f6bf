{-# LANGUAGE Haskell98 #-}
module NPlusK where
-- run: types

predecessor (n + 1) = n

half m = case m of
  n + 2 -> 1 + half n
  _ -> 0
