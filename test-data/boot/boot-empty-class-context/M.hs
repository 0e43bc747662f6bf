-- run: check --format short
-- `class () => C a b` in a boot file is a class with no superclass, not an abstract one, so the module
-- may not add `a ~ b`.
module M where
import A
