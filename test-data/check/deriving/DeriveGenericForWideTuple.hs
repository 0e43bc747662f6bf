-- run: check --strict --format short
-- Generic can be derived for a tuple wider than those that base has instances for, and tyfam must not
-- fail without an error.
module DeriveGenericForWideTuple where

import GHC.Generics (Generic)

deriving instance Generic (t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17)
