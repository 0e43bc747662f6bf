module KindIndexed where

import Data.Kind
import Data.Type.Equality

type family Empty :: k
type instance Empty = Nothing
type instance Empty = '[]
type instance Empty @Type = ()

list :: (Empty :: [Bool]) :~: '[]
list = Refl

unit :: Empty
unit = ()
