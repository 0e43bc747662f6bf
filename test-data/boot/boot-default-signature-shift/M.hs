-- run: check --format short
-- The method `n` is `a -> b` in the boot file but `a ~ b => a -> b` in the module, so B casts Int to
-- Bool.
{-# LANGUAGE DefaultSignatures, GADTs #-}
module M where
import A
import B
