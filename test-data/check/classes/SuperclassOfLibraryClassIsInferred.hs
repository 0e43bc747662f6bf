-- run: check --strict --format short
-- GHC infers `Show a` for `smaller`, through the superclass of `Ord`, as it would for any class.
module SuperclassOfLibraryClassIsInferred where

data Box a = Box a

instance Show a => Eq (Box a) where
  _ == _ = True

smaller x = Box x < Box x

use :: Ord (Box a) => a -> Bool
use = smaller
