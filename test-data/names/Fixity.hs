-- run: types
-- The inferred types show how each chain was grouped.
module Fixity where

infixl 6 <.
infixr 6 .>
infixl 7 `tight`

a <. b = (a, b)
a .> b = (a, b)
tight a b = Left (a, b) `asTypeOf` Right ()

left = 'a' <. True <. ()
right = 'a' .> True .> ()
mixed = 'a' <. True `tight` ()
local = let { infixr 1 %; a % b = (a, b) } in 'a' % True % ()
negated = - 1 + 2 < (3 :: Int)
