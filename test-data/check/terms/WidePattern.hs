-- run: types
module WidePattern where

(a, b, c, d, e, f, g, h, i, [j, k]) = (id, 'b', (), True, "e", const, (), (), LT, [fst, snd])
