import GHC.TypeLits
type family Sort (xs :: [Nat]) :: [Nat] where
  Sort '[] = '[]
  Sort (x ': xs) = Insert x (Sort xs)
type family Insert (x :: Nat) (ys :: [Nat]) :: [Nat] where
  Insert x '[] = '[x]
  Insert x (y ': ys) = Place (CmpNat x y) x y ys
type family Place (o :: Ordering) (x :: Nat) (y :: Nat) (ys :: [Nat]) :: [Nat] where
  Place 'GT x y ys = y ': Insert x ys
  Place o x y ys = x ': y ': ys
