-- run: types
-- Bindings are inferred in order of dependency, so `twice` is polymorphic where it is used.
module Groups where

both = (twice not True, twice succ 'a')
twice f = f . f

isEven n = n == (0 :: Int) || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)

-- A signature cuts the cycle.
outer :: Char -> Char
outer c = fst (inner c, inner True)
inner x = const x (outer 'a')
