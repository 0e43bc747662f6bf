-- run: check --format short
-- B's `F U = Bool`, written against A's boot file, conflicts with A's own `F a = Int`, so M casts Int
-- to Bool.
{-# LANGUAGE TypeFamilies #-}
module M where
import A
import B
cast :: Int -> Bool
cast x = from (to ([] :: [U]) x)
