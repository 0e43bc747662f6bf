-- run: core
-- run: check
module Head where

type family Element c
type instance Element [e] = e

first :: c ~ [e] => c -> Element c
first (x : _) = x
