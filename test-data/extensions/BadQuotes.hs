-- run: check --format short
{-# LANGUAGE TemplateHaskellQuotes #-}
module BadQuotes where

import Language.Haskell.TH

early :: Q Exp
early = [| \x -> $x |]

nested :: Q Exp
nested = [| [| 1 |] |]

untyped :: Q Exp -> Code Q Int
untyped x = [|| $x ||]

function :: (Int -> Int) -> Q Exp
function f = [| f 1 |]

illTyped :: Code Q Int
illTyped = [|| 'x' ||]

local :: Int -> Name
local x = 'x

unknown :: Q Type
unknown = [t| Missing |]
