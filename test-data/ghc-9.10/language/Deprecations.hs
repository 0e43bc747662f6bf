-- run: check --strict --ghc-version 9.6 --format short
-- run: check --strict --ghc-version 9.10 --format short
module Deprecations ({-# DEPRECATED "import it from Prelude" #-} not, Old (..), risky) where

data Old = Old

instance {-# WARNING in "x-old" "compare by hand" #-} Eq Old where
  _ == _ = True

deriving instance {-# DEPRECATED "print by hand" #-} Show Old

risky :: Old
risky = Old
{-# WARNING in "x-risky" risky "it may change" #-}
