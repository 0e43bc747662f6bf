import Data.Type.Bool
import GHC.TypeLits
type family Elem (x :: Nat) (ys :: [Nat]) :: Bool where
  Elem x '[] = 'False
  Elem x (y ': ys) = If (x == y) 'True (Elem x ys)
type family Without (bad :: [Nat]) (xs :: [Nat]) :: [Nat] where
  Without bad '[] = '[]
  Without bad (x ': xs) = If (Elem x bad) (Without bad xs) (x ': Without bad xs)
