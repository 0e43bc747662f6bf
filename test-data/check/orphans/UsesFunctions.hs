-- An orphan instance for functions is found, though nothing of its module is named.
module UsesFunctions where

import Classes
import ForFunctions ()

name :: String
name = describe not

result :: Result (Bool -> Bool)
result = length name
