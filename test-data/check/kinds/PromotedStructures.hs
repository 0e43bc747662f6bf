module PromotedStructures where

import Data.Type.Equality

infixr 5 ++
type family xs ++ ys where
  '[] ++ ys = ys
  (x : xs) ++ ys = x : xs ++ ys

type family Swap p where
  Swap '(a, b) = '(b, a)

joined :: [Int, Bool] ++ '[] ++ '[Char] :~: [Int, Bool, Char]
joined = Refl

swapped :: Swap '(True, Int) :~: '(Int, True)
swapped = Refl
