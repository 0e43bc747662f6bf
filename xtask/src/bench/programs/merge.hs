import GHC.TypeLits
type family Merge (xs :: [Nat]) (ys :: [Nat]) :: [Nat] where
  Merge '[] ys = ys
  Merge xs '[] = xs
  Merge (x ': xs) (y ': ys) = Pick (CmpNat x y) x xs y ys
type family Pick (o :: Ordering) (x :: Nat) (xs :: [Nat]) (y :: Nat) (ys :: [Nat]) :: [Nat] where
  Pick 'LT x xs y ys = x ': Merge xs (y ': ys)
  Pick 'EQ x xs y ys = x ': Merge xs ys
  Pick 'GT x xs y ys = y ': Merge (x ': xs) ys
type family Sort (xs :: [Nat]) :: [Nat] where
  Sort xs = MergeAll (Singletons xs)
type family Singletons (xs :: [Nat]) :: [[Nat]] where
  Singletons '[] = '[]
  Singletons (x ': xs) = '[x] ': Singletons xs
type family MergeAll (xss :: [[Nat]]) :: [Nat] where
  MergeAll '[] = '[]
  MergeAll '[xs] = xs
  MergeAll xss = MergeAll (Pairs xss)
type family Pairs (xss :: [[Nat]]) :: [[Nat]] where
  Pairs (xs ': ys ': xss) = Merge xs ys ': Pairs xss
  Pairs xss = xss
