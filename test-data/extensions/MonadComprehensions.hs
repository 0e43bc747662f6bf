{-# LANGUAGE MonadComprehensions #-}
module MonadComprehensions where
-- run: types

ordered m n = [(x, y) | x <- m, y <- n, x < y]

present m = [x | Just x <- m]

plain m = [y | x <- m, let y = not x]
