-- An inferred context is simplified by its own equalities.
-- run: types
module InferredUnderEqualities where

type family Size a

size :: Size a ~ Int => a -> Size a
size _ = 1

next x = size x + 1
