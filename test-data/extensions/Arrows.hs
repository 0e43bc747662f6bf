{-# LANGUAGE Arrows #-}
-- run: check
-- run: types
module Arrows where

import Control.Arrow

both f g = proc x -> do
  y <- f -< x
  let z = (x, y)
  g -< z

choose f = proc (x, flag) -> if flag then f -< x else returnA -< x

applied () = proc (f, x) -> f -<< x

feedback f = proc x -> do
  rec (y, state) <- f -< (x, state)
  returnA -< y

either' f g = proc x -> (f -< x) <+> (| (&&&) (g -< x) ((\y -> g -< y) x) |)

cases f = proc x -> case x of
  Left n | n > 'a' -> f -< n
  _ -> zeroArrow -< ()
