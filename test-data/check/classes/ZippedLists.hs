-- A constraint family that is wanted again at each element is unfolded once, in little fuel.
-- run: check --fuel 40000
{-# LANGUAGE UndecidableInstances, UndecidableSuperClasses, AllowAmbiguousTypes #-}
module ZippedLists where
import Data.Kind

type family Rest (xs :: [Type]) :: [Type] where Rest (x ': xs) = xs
type family AsLong (xs :: [Type]) (ys :: [Type]) :: Constraint where
  AsLong '[] ys = ys ~ '[]
  AsLong (x ': xs) ys = (Show x, AsLong xs (Rest ys))
type family Each (xs :: [Type]) (ys :: [Type]) :: Constraint where
  Each '[] '[] = ()
  Each (x ': xs) (y ': ys) = (AsLong xs ys, Each xs ys)

type Four xs = Int ': Bool ': Char ': () ': xs
type Sixteen xs = Four (Four (Four (Four xs)))
type SixtyFour xs = Sixteen (Sixteen (Sixteen (Sixteen xs)))
type Long = SixtyFour (SixtyFour (SixtyFour (SixtyFour '[])))

need :: forall xs ys. Each xs ys => ()
need = ()

use :: ()
use = need @Long @Long
