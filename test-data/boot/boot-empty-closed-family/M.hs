-- run: check --format short
-- `where {}` in a boot file is an empty closed family, not the abstract `where ..`, so the module may
-- not add equations.
{-# LANGUAGE TypeFamilies #-}
module M where
import A
