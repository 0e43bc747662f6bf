-- A call is an argument without parentheses.
module CallNotInParentheses where

import Vectors

report :: Vector Int -> IO ()
report xs = print total xs
