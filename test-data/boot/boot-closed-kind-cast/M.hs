-- run: check --format short
-- The boot file's equations for F differ from the module's in their variables' kinds, so `F [Char]` is
-- Bool in B and Int in A.
{-# LANGUAGE TypeFamilies, DataKinds #-}
module M where
import A
