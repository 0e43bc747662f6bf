{-# LANGUAGE MagicHash, UnboxedTuples, TemplateHaskell, QuasiQuotes, ImplicitParams, TypeData #-}
{-# LANGUAGE LinearTypes, QualifiedDo, StaticPointers, TransformListComp, Arrows #-}
{-# LANGUAGE OverloadedRecordDot, OverloadedRecordUpdate #-}
module FurtherSyntax where

literals# = (# 1#, -2#, 3##, 4.0#, 5.0##, 'c'#, "s"#, x# -1, M.C# #)

sums :: (# Int | (# #) #) -> (#,#) a b
sums (# | x #) = (# , x #)

quotes = ([| f $x |], [|| $$(g y) ||], [p| (a, b) |], [t| Maybe $t |], 'f, '(:), ''[], ''T)

declarations = [d|
  deriving instance Eq T
  f = 1
  |]

makeLenses ''T

text = [Q.raw|a
b|]

implicit :: (?x :: Int) => a %1 -> b %m -> c ⊸ d
implicit = let ?x = 1 in ?x

type data Colour = Red

others = (M.do { a; b }, static f, r{a.b = 1})

grouped = [x | x <- xs, then reverse, then sortWith by x, then group by x using groupWith]

arrow = proc x -> do
  rec y <- f -< x
  (| g (y >- h) (k -<< y) |)
