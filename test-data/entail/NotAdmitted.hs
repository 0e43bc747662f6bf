-- Under `normal`, `check` too leaves out an assumption on which the rules do not end.
-- run: check
-- run: check --conditions normal
module NotAdmitted where

type family F a
type instance F [x] = [F x]

unwrap :: a ~ [F a] => a -> [[F (F a)]]
unwrap x = x
