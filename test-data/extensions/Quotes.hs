{-# LANGUAGE TemplateHaskellQuotes #-}
-- run: check
-- run: types
module Quotes where

import Language.Haskell.TH

power :: Int -> Code Q Int -> Code Q Int
power 0 _ = [|| 1 ||]
power n x = [|| $$x * $$(power (n - 1) x) ||]

cube = [|| \x -> $$(power 3 [|| x ||]) ||]

lifted n = [| n + definedLater |]

size :: Int
size = 0

declarations :: Q Type -> Int -> Q [Dec]
declarations ty count =
  [d| data Box = Box $ty
      size :: Box -> Int
      size _ = count
      instance Show Box where show box = show (size box) |]

parts :: Q Pat -> (Q Pat, Q Type, [Name])
parts inner = ([p| (first, $inner) |], [t| Maybe _ |], ['size, ''Maybe, '(:), ''[]])
