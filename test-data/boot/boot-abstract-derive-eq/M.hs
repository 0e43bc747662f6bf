-- run: check --format short
-- Eq cannot be derived for a type that is abstract in a boot file, since its constructors are unknown.
module M where
import A
