-- run: check --format short
-- A and B see each other's types through boot files and give `F T U` two values, so M casts Int to
-- Bool.
{-# LANGUAGE TypeFamilies #-}
module M where
import A
import B
cast :: Int -> Bool
cast x = from (to x)
