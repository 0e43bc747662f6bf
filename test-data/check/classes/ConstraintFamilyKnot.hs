-- Only an instance may tie a knot: a constraint family that holds itself is not proved by itself.
-- run: check --fuel 2000
{-# LANGUAGE UndecidableInstances, AllowAmbiguousTypes #-}
module ConstraintFamilyKnot where
import Data.Kind

type family Again a :: Constraint where Again a = (Show a, Again a)

need :: forall a. Again a => ()
need = ()

use :: ()
use = need @Int
