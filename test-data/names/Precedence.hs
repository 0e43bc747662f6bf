-- run: check --format short
module Precedence where

infixr 6 +>
infix 12 <+
a +> b = a
a <+ b = a

opposed = 1 + 2 +> 3
negated = 1 * - 2
section = (* 1 + 2)
