-- run: check --format short
{-# LANGUAGE Arrows #-}
module BadArrows where

import Control.Arrow

data Some = forall a. Some a

hidden :: Arrow a => a Some ()
hidden = proc (Some _) -> returnA -< ()

noChoice :: Arrow a => a Bool Int
noChoice = proc b -> if b then returnA -< 1 else returnA -< 2

firstOrder :: (Int -> Int) -> Int
firstOrder = proc f -> f -< 1

noCommand :: Int -> Int
noCommand = proc x -> x
