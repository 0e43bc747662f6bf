{-# LANGUAGE BlockArguments, RecordWildCards, ViewPatterns #-}
module Expressions where

data Point = Point { x, y :: Int }

sections = ((+ 1), (1 +), (`div` 2), (- 1), (,) 'a', (, 'b'))
records Point {x = 0, ..} p@Point {x} = (Point {..}, p { y = 1 } { x = 2 })
patterns ~(a, _) !b [c] (d : _) (length -> 0) (-1) (e :: Bool) = ()
typed = read @Int "1" :: Int
cases = (\case { [] -> 0; _ -> 1 }, \cases { True n -> n; _ _ -> 0 })
block = mapM_ print do "ab"

infixr 5 +++
(xs +++ ys) n = take n (xs ++ ys)
xs ! n = xs !! n
