-- run: check --format short
-- `F T = Int` and `F U = Int` in sibling modules break the injectivity of F.
{-# LANGUAGE TypeFamilyDependencies #-}
module M where
import A
import B
