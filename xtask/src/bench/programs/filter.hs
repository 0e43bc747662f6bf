import Data.Type.Bool
import GHC.TypeLits
type family Elem (x :: Nat) (ys :: [Nat]) :: Bool where
  Elem x '[] = 'False
  Elem x (y ': ys) = If (x == y) 'True (Elem x ys)
type family Without (bad :: [Nat]) (xs :: [Nat]) :: [Nat] where
  Without bad '[] = '[]
  Without bad (x ': xs) = Keep (Elem x bad) x (Without bad xs)
type family Keep (isBad :: Bool) (x :: Nat) (xs :: [Nat]) :: [Nat] where
  Keep 'True x xs = xs
  Keep 'False x xs = x ': xs
