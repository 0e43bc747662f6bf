module Literals where

{- Comments {- nest -}, and this is one too: -}
--- not an operator
a --> b = not a || b

integers = [0, 1_000, 0xFF, 0o17, 0b1010]
fractions = [1.5, 1e3, 1.5e-3, 0x1.8p1]
characters = ['a', '\'', '\n', '\^A', '\SOH', '\x41', 'é']
strings = ["\SO\&H", "a gap \
          \here", "-- no comment"]
ranges = ([1..3], [1, 3 ..], ['a'..'z'])
x' = Prelude.length . Prelude.show Prelude.$ 'x'

größe ∷ ∀ α. α → α
größe ξ = ξ
